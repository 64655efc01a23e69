import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";

import type { Body } from "./body.ts";
import type { Character } from "./character/character.ts";
import { findShoved } from "./character/crowd.ts";
import { gravityOf, Held, PhysicsUse } from "./components.ts";
import { Smoother } from "./contacts/smoother.ts";
import { Finder } from "./finder.ts";
import type { Owner } from "./owner.ts";
import { fromVector, type Rapier, rapier, toVector } from "./rapier.ts";
import { Replica } from "./replica.ts";
import { createScene, partsFor } from "./speed-limits.ts";
import { Touches } from "./touches.ts";
import { TriggerSweep } from "./trigger-sweep.ts";
import { differs } from "./world-pose.ts";

/** Rapier's default. The short parts of a step that is split need only half. */
const SOLVER_ROUNDS = 4;

/** Steps a world's physics: first its bodies, then its characters among those as they now are. */
export class Simulation {
  readonly scene: Rapier.World = createScene();
  readonly finder = new Finder(this.scene);
  readonly replica: Replica;
  private readonly events = new rapier.EventQueue(false);
  private readonly smoother = new Smoother(this.scene, this.finder);
  readonly touches: Touches;
  private readonly sweep: TriggerSweep;

  constructor(private readonly world: World) {
    this.replica = new Replica(world, this.scene, this.finder);
    this.touches = new Touches(world, (entity) => this.velocityOf(entity));
    this.sweep = new TriggerSweep(this.scene, this.touches, (collider) =>
      this.finder.ownerOf(collider),
    );
  }

  step(delta: number): void {
    const { replica } = this;
    const held = this.world.resource(Held);
    replica.beginStep(delta);
    this.updateGravity();
    for (const character of replica.characters.values())
      character.brace(held.has(character.entity));
    this.sweep.begin(replica.bodies.values());
    this.moveBodies(delta);
    this.sweep.end();
    this.noteBodiesTouching();
    replica.reportBodies();
    this.moveCharacters(delta);
    for (const { handle } of replica.leaving.splice(0)) this.finder.owners.delete(handle);
    replica.endStep();
    this.touches.announce();
  }

  free(): void {
    this.events.free();
    this.finder.free();
    this.scene.free();
  }

  private updateGravity(): void {
    const { scene } = this;
    const vector = gravityOf(this.world);
    if (!vector || !differs(vector, fromVector(scene.gravity))) return;
    scene.forEachRigidBody((body) => body.wakeUp());
    scene.gravity = toVector(vector);
  }

  private moveBodies(delta: number): void {
    const { scene, smoother } = this;
    const { bodies } = this.replica;
    const held = this.world.resource(Held);
    const travelling: Body[] = [];
    let spin = 0;
    for (const body of bodies.values()) {
      body.hold(held.has(body.entity));
      if (body.isMassOutdated) body.spreadMass();
      if (body.isTravelling) travelling.push(body);
      body.beginStep();
      if (!body.isAwake) continue;
      body.warnOfLimits(delta);
      spin = Math.max(spin, body.spin);
    }
    const parts = partsFor(spin, delta);
    scene.timestep = delta / parts;
    scene.numSolverIterations = parts > 1 ? SOLVER_ROUNDS / 2 : SOLVER_ROUNDS;
    for (let part = 1; part <= parts; part++) {
      for (const body of travelling) body.travel(part / parts);
      smoother.prepare(bodies.values(), delta / parts, part === 1);
      scene.step(this.events, smoother);
    }
    this.finder.settle();
    smoother.finish(delta);
  }

  private moveCharacters(delta: number): void {
    const { characters, departed } = this.replica;
    const shoved = findShoved(characters);
    // All are carried before any walks, so that riders of one platform are not in each other's way.
    for (const character of characters.values()) character.carry(shoved.has(character), delta);
    for (const character of characters.values())
      character.walk(characters, -this.scene.gravity.y, delta);
    for (const character of departed.splice(0)) this.noteTouching(character, new Set());
    for (const character of characters.values())
      this.noteTouching(character, character.capsule.findTouching());
    for (const { capsule } of characters.values()) capsule.settle();
  }

  private noteBodiesTouching(): void {
    const met: [number, number, boolean][] = [];
    this.events.drainCollisionEvents((...event) => void met.push(event));
    for (const [first, second, hasBegun] of met) {
      const [a, b] = [this.finder.owners.get(first), this.finder.owners.get(second)];
      // A character has yet to move, and keeps a gap around it, so it looks for what it touches.
      if (a && b && !a.isCharacter && !b.isCharacter) this.touches.note(a, b, hasBegun);
    }
  }

  private noteTouching(character: Character, now: Set<Owner>): void {
    for (const other of now.symmetricDifference(character.touching))
      this.touches.note(character.capsule, other, now.has(other));
    character.touching = now;
  }

  /** As it was before the step. */
  private velocityOf(entity: Entity): Vec3 {
    const { bodies, characters } = this.replica;
    return (bodies.get(entity) ?? characters.get(entity))?.approach ?? [0, 0, 0];
  }
}

/** `simulation` is made when it is first needed, and again after a save has loaded. */
export const Physics = defineResource("Physics", (): { simulation?: Simulation } => ({}));

export const LOADING_ADVICE = "Begin the game with: await app.use(physicsPlugin).";

export function simulationOf(world: World): Simulation {
  if (!rapier || !world.resource(PhysicsUse).isInUse) {
    throw new Error(`Physics is not ready. ${LOADING_ADVICE}`);
  }
  const physics = world.resource(Physics);
  physics.simulation ??= new Simulation(world);
  return physics.simulation;
}
