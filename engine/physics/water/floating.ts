import { quatn, vec3n } from "wgpu-matrix";
import { ChangeReader } from "../../ecs/changes/reader.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import type { Body } from "../body.ts";
import { CharacterController } from "../character/component.ts";
import { gravityOf, RigidBody } from "../components.ts";
import type { Feature } from "../features.ts";
import { fromVector, type Rapier } from "../rapier.ts";
import type { Simulation } from "../simulation.ts";
import { pointOutside, rotationOf } from "../world-pose.ts";
import { addBallast } from "./ballast.ts";
import { Buoyancy } from "./components.ts";
import { type Pool, Pools } from "./pools.ts";
import { islandOf, isStill } from "./settling.ts";
import { type Situation, WaterLoad } from "./water-load.ts";
import { axesOf, wettingOf } from "./wetting.ts";

/** Kilograms a cubic metre. */
const WATER_DENSITY = 1000;
/** Seconds for which a body lies still before it sleeps. */
const SETTLING_TIME = 0.5;

/** Floats a simulation's bodies. */
export class Floating implements Feature {
  private readonly world: World;
  /** Those that carry ballast. */
  private readonly laden = new Set<Body>();
  private readonly edits: ChangeReader;
  /** As they were in the step before. */
  private pools: readonly Pool[] = [];
  /** Those that the water acts on in this step. */
  private readonly wet = new Map<Rapier.RigidBody, Entity>();
  /** By body, the characters that stand on it. */
  private riders = new Map<Entity | undefined, Entity[]>();

  constructor(private readonly simulation: Simulation) {
    this.world = simulation.world;
    this.edits = new ChangeReader(this.world, Buoyancy);
  }

  beginStep(): void {
    const { world } = this;
    const { replica } = this.simulation;
    const entities = world.query(Buoyancy, RigidBody);
    this.wet.clear();
    if (entities.length === 0) return;
    const pools = world.resource(Pools);
    pools.refresh();
    const edited = new Set(this.edits.read());
    const changedPools = [...new Set(pools.all).symmetricDifference(new Set(this.pools))];
    this.pools = pools.all;
    const { characters } = replica;
    this.riders = Map.groupBy(characters.keys(), (rider) => characters.get(rider)?.standsOn);

    const { submerged } = world.store(Buoyancy);
    const gravity = gravityOf(world) ?? [0, 0, 0];
    for (const entity of entities) {
      const body = replica.bodies.get(entity);
      if (body?.type !== "dynamic" || body.isHeld) continue;
      if (edited.has(entity) || isNearAny(body, changedPools)) body.wake();
      if (!body.handle.isSleeping()) this.float(body, gravity);
      else if (this.riders.has(entity) && submerged[entity] > 0) this.float(body, gravity);
    }
  }

  endStep(delta: number): void {
    const { world, wet } = this;
    const { stillTime, drag } = world.store(Buoyancy);
    for (const [body, entity] of wet) {
      // In thicker water, it creeps more slowly to where it will rest.
      const isCalm = isStill(body, Math.max(1, drag[entity])) && !this.riders.has(entity);
      stillTime[entity] = isCalm ? stillTime[entity] + delta : 0;
    }
    const isSettled = (body: Rapier.RigidBody): boolean => {
      const entity = wet.get(body);
      return entity ? stillTime[entity] >= SETTLING_TIME : isStill(body);
    };
    for (const body of wet.keys()) {
      if (!isSettled(body)) continue;
      const island = [...islandOf(this.simulation.scene, body)];
      const sleeps = island.every(isSettled);
      for (const member of island) {
        const entity = wet.get(member);
        if (entity) stillTime[entity] = 0;
        if (sleeps && member.isDynamic()) member.sleep();
      }
    }
    this.dropBallast();
    this.edits.skip();
  }

  /** A body that has just fallen asleep keeps it, as a change of mass would wake all that it touches. */
  private dropBallast(): void {
    for (const body of this.laden) {
      if (body.handle.isValid() && body.handle.isSleeping()) continue;
      if (body.handle.isValid()) body.spreadMass();
      this.laden.delete(body);
    }
  }

  free(): void {}

  private float(body: Body, worldGravity: Vec3): void {
    const { world } = this;
    const { entity, handle } = body;
    const { parts, volume } = wettingOf(body, this.pools);
    const wetVolume = parts.reduce((sum, part) => sum + part.volume, 0);
    world.store(Buoyancy).submerged[entity] = Math.min(1, wetVolume / volume || 0);
    if (parts.length === 0) return;

    if (this.laden.delete(body)) body.spreadMass();
    const situation = this.situationOf(body, volume, worldGravity);
    const load = new WaterLoad(situation);
    for (const part of parts) load.addPart(part);
    // A character's capsule has no weight in Rapier.
    for (const rider of this.riders.get(entity) ?? []) {
      const weight = vec3n.scale(worldGravity, world.store(CharacterController).mass[rider]);
      load.push(weight as Vec3, getWorldPosition(world, rider));
    }
    const heaviness = load.allowForBallast(parts[0].pool.current);
    // Rapier would not recover from it. It takes a bad write to the arrays of a mass or the like.
    if (!Number.isFinite(vec3n.length(load.force) + vec3n.length(load.torque))) return;
    if (heaviness > 1) {
      addBallast(body, heaviness);
      this.laden.add(body);
    }
    body.wake();
    body.push(load.force, load.torque, true);
    this.wet.set(handle, entity);
  }

  private situationOf({ entity, handle, pose }: Body, volume: number, gravity: Vec3): Situation {
    const { world } = this;
    const { density, drag, angularDrag } = getUsable(world, entity, Buoyancy);
    const { mass, gravityScale, velocity, angularVelocity } = world.get(entity, RigidBody);
    const { x, y, z, w } = handle.principalInertiaLocalFrame();
    return {
      centreOfMass: pointOutside(pose, fromVector(handle.localCom())),
      mass,
      inertia: fromVector(handle.principalInertia()),
      principalAxes: axesOf(quatn.multiply(rotationOf(pose), [x, y, z, w])),
      velocity,
      angularVelocity,
      gravity: vec3n.scale(gravity, gravityScale) as Vec3,
      // To float as if it had another density, it is put in water of another density.
      waterDensity: WATER_DENSITY * (density > 0 ? mass / volume / density : 1),
      drag: Math.max(0, drag),
      angularDrag: Math.max(0, angularDrag),
      delta: world.time.delta,
    };
  }
}

function isNearAny({ pieces }: Body, pools: readonly Pool[]): boolean {
  if (pools.length === 0) return false;
  return [...pieces].some(({ handle, reach }) =>
    pools.some((pool) => pool.isNear(fromVector(handle.translation()), reach)),
  );
}
