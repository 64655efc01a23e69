import type { AnyComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { changed } from "../ecs/query.ts";
import { defineResource } from "../ecs/resource.ts";
import { SystemQuery } from "../ecs/system-query.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { getParent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { Body } from "./body.ts";
import { Character } from "./character.ts";
import {
  CharacterController,
  Collider,
  gravityOf,
  Held,
  PhysicsUse,
  RigidBody,
} from "./components.ts";
import { type Rapier, rapier, toVector } from "./rapier.ts";
import { Solid } from "./solid.ts";
import { type Owner, Touches } from "./touches.ts";
import { TriggerSweep } from "./trigger-sweep.ts";

/** Rapier's copy of the world's bodies and colliders. The components are the truth. */
export class Simulation {
  readonly scene: Rapier.World;
  readonly bodies = new Map<Entity, Body>();
  /** By Rapier's handle. */
  readonly owners = new Map<number, Owner>();
  /** Entities have gained or lost physics since Rapier last heard. */
  isBehind = true;
  private readonly ownerOf = ({ handle }: Rapier.Collider): Owner =>
    this.owners.get(handle) as Owner;
  private readonly solids = new Map<Entity, Solid>();
  private readonly characters = new Map<Entity, Character>();
  private readonly events = new rapier.EventQueue(false);
  private readonly touches: Touches;
  private readonly sweep: TriggerSweep;
  private readonly changedBodies: SystemQuery;
  private readonly changedColliders: SystemQuery;
  /** Removed colliders, whose owners are needed until their last events have come. */
  private readonly leaving: number[] = [];
  /** Rapier's queries see a new collider only after a step. */
  private hasUnseen = false;
  private hasUnseenScenery = false;

  constructor(private readonly world: World) {
    this.scene = new rapier.World({ x: 0, y: 0, z: 0 });
    this.touches = new Touches(world, (entity) => this.velocityOf(entity));
    this.sweep = new TriggerSweep(this.scene, this.touches, this.ownerOf);
    this.changedBodies = new SystemQuery(world, [changed(RigidBody)]);
    this.changedColliders = new SystemQuery(world, [changed(Collider)]);
  }

  step(delta: number): void {
    const { scene } = this;
    this.catchUp(delta);
    const held = this.world.resource(Held);
    for (const body of this.bodies.values()) body.hold(held.has(body.entity));
    this.follow(delta);
    this.sweep.begin(this.bodies.values());
    if (this.hasUnseenScenery && this.characters.size > 0) this.advance(0);
    for (const character of this.characters.values()) {
      if (held.has(character.entity)) character.stand(delta);
      else character.move(delta);
    }
    const vector = gravityOf(this.world);
    const isSame = ["x", "y", "z"].every((axis, at) => scene.gravity[axis as "x"] === vector[at]);
    if (!isSame) scene.forEachRigidBody((body) => body.wakeUp());
    scene.gravity = toVector(vector);
    this.advance(delta);

    this.sweep.end();
    this.collectTouches();
    for (const body of this.bodies.values()) body.report();
    this.changedBodies.end();
    this.touches.announce();
  }

  /** Makes queries see what has been spawned and destroyed since the last step. */
  refresh(): void {
    if (this.isBehind || this.world.resource(PhysicsUse).isReshaped) this.catchUp(0);
    if (this.hasUnseen) this.advance(0);
  }

  /** The entity is losing a component. */
  remove(entity: Entity, component: AnyComponent): void {
    if (component === Collider || component === Transform) this.removeSolid(entity);
    if (component === CharacterController || component === Transform) this.removeCharacter(entity);
    const body = this.bodies.get(entity);
    if (!body || (component !== RigidBody && component !== Transform)) return;
    while (body.handle.numColliders() > 0) {
      this.removeSolid((this.owners.get(body.handle.collider(0).handle) as Owner).part);
    }
    this.scene.removeRigidBody(body.handle);
    this.bodies.delete(entity);
    this.isBehind = true;
  }

  free(): void {
    this.events.free();
    this.scene.free();
  }

  private advance(delta: number): void {
    this.scene.timestep = delta;
    this.scene.step(this.events);
    this.hasUnseen = false;
    this.hasUnseenScenery = false;
  }

  private present(component: AnyComponent): Entity[] {
    const { world } = this;
    const holds = (entity: Entity): boolean =>
      world.isAlive(entity) && world.has(entity, component) && world.has(entity, Transform);
    return world.query(component, Transform).filter(holds);
  }

  /** Makes what is new, and makes anew what has changed. */
  private catchUp(delta: number): void {
    const { world, scene, bodies } = this;
    for (const entity of this.changedBodies.begin()) bodies.get(entity)?.configure();
    if (delta === 0) this.changedBodies.end();
    for (const entity of this.changedColliders.begin()) this.removeSolid(entity);
    this.changedColliders.end();
    world.resource(PhysicsUse).isReshaped = false;
    for (const [entity, { isOutdated }] of this.characters) {
      if (isOutdated) this.removeCharacter(entity);
    }
    if (!this.isBehind) return;
    for (const entity of this.present(RigidBody)) {
      if (!bodies.has(entity)) bodies.set(entity, new Body(world, scene, entity));
    }
    for (const entity of this.present(CharacterController)) {
      if (this.characters.has(entity)) continue;
      const character = new Character(world, scene, entity, this.ownerOf);
      this.characters.set(entity, character);
      this.adopt({
        entity,
        part: entity,
        isTrigger: false,
        isCharacter: true,
        handle: character.handle,
      });
    }
    for (const entity of this.present(Collider)) {
      if (!this.solids.has(entity)) this.addSolid(entity);
    }
    this.isBehind = false;
  }

  private follow(delta: number): void {
    for (const body of this.bodies.values()) body.follow(delta);
    const outdated: Entity[] = [];
    for (const [entity, solid] of this.solids) {
      if (!solid.follow(this.bodyOver(entity))) outdated.push(entity);
    }
    for (const entity of outdated) {
      this.removeSolid(entity);
      this.addSolid(entity);
    }
    this.isBehind = false;
  }

  private bodyOver(entity: Entity): Body | undefined {
    for (let above = entity; above !== NO_ENTITY; above = getParent(this.world, above)) {
      if (this.bodies.has(above)) return this.bodies.get(above);
    }
    return undefined;
  }

  private addSolid(part: Entity): void {
    const solid = new Solid(this.world, this.scene, part, this.bodyOver(part));
    const { handle, body, isTrigger } = solid;
    this.solids.set(part, solid);
    if (!handle) return;
    this.adopt({
      entity: isTrigger || !body ? part : body.entity,
      part,
      isTrigger,
      isCharacter: false,
      handle,
    });
    this.hasUnseenScenery ||= body?.type !== "dynamic";
  }

  private adopt(owner: Owner): void {
    this.owners.set(owner.handle.handle, owner);
    this.hasUnseen = true;
  }

  private removeSolid(entity: Entity): void {
    const { handle, body } = this.solids.get(entity) ?? {};
    this.isBehind ||= this.solids.has(entity);
    this.solids.delete(entity);
    if (!handle) return;
    this.leaving.push(handle.handle);
    this.scene.removeCollider(handle, true);
    body?.spreadMass();
  }

  private removeCharacter(entity: Entity): void {
    const character = this.characters.get(entity);
    if (!character) return;
    this.noteTouching(character, new Set());
    this.leaving.push(character.handle.handle);
    this.scene.removeRigidBody(character.body);
    this.characters.delete(entity);
    this.isBehind = true;
  }

  private collectTouches(): void {
    const met: [number, number, boolean][] = [];
    this.events.drainCollisionEvents((...event) => void met.push(event));
    for (const [first, second, hasBegun] of met) {
      const [a, b] = [this.owners.get(first), this.owners.get(second)];
      // A character keeps a gap around it, so it looks for what it touches itself.
      if (!a || !b || ((a.isCharacter || b.isCharacter) && !a.isTrigger && !b.isTrigger)) continue;
      this.touches.note(a, b, hasBegun);
    }
    for (const character of this.characters.values())
      this.noteTouching(character, character.findTouching());
    for (const handle of this.leaving.splice(0)) this.owners.delete(handle);
  }

  private noteTouching(character: Character, now: Set<number>): void {
    const own = this.owners.get(character.handle.handle) as Owner;
    for (const handle of now.symmetricDifference(character.touching)) {
      const other = this.owners.get(handle);
      if (other) this.touches.note(own, other, now.has(handle));
    }
    character.touching = now;
  }

  /** As it was before the step. */
  private velocityOf(entity: Entity): Vec3 {
    const { world } = this;
    if (world.has(entity, RigidBody)) return world.get(entity, RigidBody).velocity;
    return this.characters.get(entity)?.approach ?? [0, 0, 0];
  }
}

/** `simulation` is made when it is first needed, and again after a save has loaded. */
export const Physics = defineResource("Physics", (): { simulation?: Simulation } => ({}));

export function simulationOf(world: World): Simulation {
  if (!rapier || !world.resource(PhysicsUse).isInUse) {
    throw new Error("Physics is not ready. Begin the game with: await app.use(physicsPlugin).");
  }
  const physics = world.resource(Physics);
  physics.simulation ??= new Simulation(world);
  return physics.simulation;
}
