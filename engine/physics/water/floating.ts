import { quatn, vec3n } from "wgpu-matrix";
import { ChangeReader } from "../../ecs/changes/reader.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import type { Body } from "../body.ts";
import { CharacterController } from "../character/component.ts";
import { gravityOf, Held, RigidBody } from "../components.ts";
import { fromVector, type Rapier } from "../rapier.ts";
import type { Simulation } from "../simulation.ts";
import { pointOutside, rotationOf } from "../world-pose.ts";
import { Ballast } from "./ballast.ts";
import { Buoyancy } from "./components.ts";
import { type Pool, Pools } from "./pools.ts";
import { islandOf, isStill, STILL } from "./settling.ts";
import { type Situation, WaterLoad } from "./water-load.ts";
import { axesOf, wettingOf } from "./wetting.ts";

/** Kilograms a cubic metre. */
const WATER_DENSITY = 1000;
/** Seconds for which a body lies still before it sleeps. */
const SETTLING_TIME = 0.5;
const MOTION_FIELDS = ["velocity", "angularVelocity"] as const;

/** Floats a simulation's bodies: `lift` comes before its step, and `settle` after. */
export class Floating {
  private readonly ballast: Ballast;
  private readonly edits: ChangeReader;
  /** As they were in the step before. */
  private pools: readonly Pool[] = [];
  /** Those that the water acts on in this step. */
  private readonly wet = new Map<Rapier.RigidBody, Entity>();
  /** By body, the characters that stand on it. */
  private riders = new Map<Entity | undefined, Entity[]>();

  constructor(
    private readonly world: World,
    readonly simulation: Simulation,
  ) {
    this.ballast = new Ballast(simulation.scene);
    this.edits = new ChangeReader(world, Buoyancy);
  }

  lift(entities: readonly Entity[]): void {
    const { world } = this;
    const { replica } = this.simulation;
    this.ballast.drop();
    this.wet.clear();
    if (entities.length === 0) return;
    replica.refresh();
    const pools = world.resource(Pools);
    pools.refresh();
    const edited = new Set(this.edits.read());
    const changedPools = [...new Set(pools.all).symmetricDifference(new Set(this.pools))];
    this.pools = pools.all;
    const { characters } = replica;
    this.riders = Map.groupBy(characters.keys(), (rider) => characters.get(rider)?.standsOn);

    const held = world.resource(Held);
    const gravity = gravityOf(world) ?? [0, 0, 0];
    for (const entity of entities) {
      const body = replica.bodies.get(entity);
      if (body?.type !== "dynamic" || held.has(entity)) continue;
      const isDisturbed = edited.has(entity) || isNearAny(body, changedPools);
      if (isDisturbed) body.handle.wakeUp();
      if (!this.sleepsOn(body)) this.float(body, gravity);
    }
  }

  settle(): void {
    const { world, wet } = this;
    const { stillTime } = world.store(Buoyancy);
    this.ballast.drop();
    for (const [body, entity] of wet) {
      const isCalm = isStill(body) && !this.riders.has(entity);
      stillTime[entity] = isCalm ? stillTime[entity] + world.time.delta : 0;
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
    this.edits.skip();
  }

  /** It is asleep, and nothing that the game has done is about to wake it. */
  private sleepsOn({ handle, entity }: Body): boolean {
    if (!handle.isSleeping() || this.riders.has(entity)) return false;
    const store = this.world.store(RigidBody);
    for (let at = entity * 3; at < entity * 3 + 3; at++) {
      if (store.force[at] !== 0 || store.torque[at] !== 0) return false;
      if (MOTION_FIELDS.some((field) => Math.abs(store[field][at]) > STILL)) return false;
    }
    return true;
  }

  private float(body: Body, worldGravity: Vec3): void {
    const { world } = this;
    const { entity, handle } = body;
    const { parts, volume } = wettingOf(body, this.pools);
    const wetVolume = parts.reduce((sum, part) => sum + part.volume, 0);
    world.store(Buoyancy).submerged[entity] = Math.min(1, wetVolume / volume || 0);
    if (parts.length === 0) return;

    if (body.isMassOutdated) body.spreadMass();
    const situation = this.situationOf(body, volume, worldGravity);
    const load = new WaterLoad(situation);
    for (const part of parts) load.addPart(part);
    // A character's capsule has no weight in Rapier.
    for (const rider of this.riders.get(entity) ?? []) {
      const weight = vec3n.scale(worldGravity, world.store(CharacterController).mass[rider]);
      load.push(weight as Vec3, getWorldPosition(world, rider));
    }
    // Physics reports the velocity that is to blame.
    if (!Number.isFinite(vec3n.length(load.force) + vec3n.length(load.torque))) return;
    const added = this.ballast.raise(handle, load.leastMass, load.leastInertia);
    const lift = vec3n.addScaled(load.force, situation.gravity, -added);

    const { force, torque } = world.store(RigidBody);
    for (let axis = 0; axis < 3; axis++) {
      force[entity * 3 + axis] += lift[axis];
      torque[entity * 3 + axis] += load.torque[axis];
    }
    this.wet.set(handle, entity);
  }

  private situationOf({ entity, handle, pose }: Body, volume: number, gravity: Vec3): Situation {
    const { world } = this;
    const { density, drag, angularDrag } = getUsable(world, entity, Buoyancy);
    const { mass, gravityScale, velocity, angularVelocity } = world.get(entity, RigidBody);
    const { x, y, z, w } = handle.principalInertiaLocalFrame();
    return {
      centreOfMass: pointOutside(pose, fromVector(handle.localCom())),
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
