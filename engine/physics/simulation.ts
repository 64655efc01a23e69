import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";

import type { Body } from "./body.ts";
import type { Character } from "./character/character.ts";
import { findShoved } from "./character/crowd.ts";
import { gravityOf, Held, PhysicsUse } from "./components.ts";
import { Smoother } from "./contacts/smoother.ts";
import { type Feature, Features } from "./features.ts";
import { Finder } from "./finder.ts";
import type { Owner } from "./owner.ts";
import { fromVector, type Rapier, rapier, stepScene, toVector } from "./rapier.ts";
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
  private readonly smoother: Smoother;
  private readonly features = new Map<unknown, Feature>();
  readonly touches: Touches;
  private readonly sweep: TriggerSweep;

  constructor(readonly world: World) {
    this.replica = new Replica(world, this.scene, this.finder);
    this.smoother = new Smoother(this.scene, this.finder, this.replica.surroundings);
    this.touches = new Touches(world, (entity) => this.velocityOf(entity));
    this.sweep = new TriggerSweep(this.scene, this.touches, (collider) =>
      this.finder.ownerOf(collider),
    );
  }

  step(delta: number): void {
    const { replica } = this;
    const held = this.world.resource(Held);
    this.addFeatures();
    replica.beginStep(delta);
    this.updateGravity();
    for (const character of replica.characters.values())
      character.brace(held.has(character.entity));
    this.sweep.begin(replica.active.list);
    this.moveBodies(delta);
    this.sweep.end();
    this.noteBodiesTouching();
    replica.reportBodies();
    this.moveCharacters(delta);
    for (const { handle } of replica.leaving.splice(0)) this.finder.owners.delete(handle);
    replica.endStep();
    for (const feature of this.features.values()) feature.endStep?.(delta);
    this.touches.announce();
    for (const feature of this.features.values()) feature.announce?.();
  }

  free(): void {
    for (const feature of this.features.values()) feature.free?.();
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

  private addFeatures(): void {
    for (const create of this.world.extensions(Features)) {
      if (!this.features.has(create)) this.features.set(create, create(this));
    }
  }

  private moveBodies(delta: number): void {
    const { scene, smoother } = this;
    const { active, surroundings } = this.replica;
    // In the order of their plugins, whichever came first.
    const features = this.world
      .extensions(Features)
      .flatMap((each) => this.features.get(each) ?? []);
    const travelling: Body[] = [];
    let spin = 0;
    active.hold(this.world.resource(Held));
    for (const body of active.list) {
      if (body.isMassOutdated) body.spreadMass();
      if (body.isTravelling) travelling.push(body);
      body.beginStep();
      if (!body.isAwake) continue;
      body.warnOfLimits(delta);
      spin = Math.max(spin, body.spin);
    }
    for (const feature of features) feature.beginStep(delta);

    const isByRound = features.some((feature) => feature.needsEachRound?.(delta));
    const parts = Math.max(partsFor(spin, delta), isByRound ? SOLVER_ROUNDS : 1);
    scene.timestep = delta / parts;
    scene.numSolverIterations = isByRound ? 1 : SOLVER_ROUNDS / Math.min(parts, 2);
    for (let part = 1; part <= parts; part++) {
      for (const body of travelling) {
        body.travel(part / parts);
        for (const piece of body.pieces) surroundings.noteMoved(piece);
      }
      for (const feature of features) feature.beginPart?.(part / parts);
      smoother.prepare(active.list, delta / parts, part === 1);
      stepScene(scene, this.events, smoother);
      surroundings.settle();
      for (const feature of features) feature.endPart?.(delta);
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

/** False while Rapier loads, and in an app that withholds physics. */
export const isPhysicsReady = (world: World): boolean =>
  rapier !== undefined && world.resource(PhysicsUse).isInUse;

export function simulationOf(world: World): Simulation {
  if (!isPhysicsReady(world)) {
    throw new Error(`Physics is not ready. ${LOADING_ADVICE}`);
  }
  const physics = world.resource(Physics);
  physics.simulation ??= new Simulation(world);
  return physics.simulation;
}
