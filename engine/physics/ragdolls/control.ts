// Decides in each step what of a ragdoll physics has, and how much of that shows.
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { reportStride } from "../../transform/locomotion.ts";
import { CharacterController } from "../character/component.ts";
import { RigidBody, Suspended } from "../components.ts";
import { Physics, simulationOf } from "../simulation.ts";
import { writeWholePose } from "../world-pose.ts";
import { partsOf, Ragdoll, type RagdollSettings } from "./components.ts";
import { Doll } from "./doll.ts";
import { followHips, followTeleport, getUp, letPass } from "./lying.ts";
import { comeToRest } from "./rest.ts";
import { tendJoints } from "./sinews.ts";
import { takeOver } from "./take-over.ts";

/** The strength of its muscles as it reels from a hit, or takes a limp region back. */
const REELING = 0.35;

/** Gives the entity back its own controller, body and collider. */
function resume(world: World, entity: Entity): void {
  const suspended = world.resource(Suspended);
  if (!suspended.has(entity)) return;
  world.resource(Physics).simulation?.replica.suspend(entity, false);
  suspended.delete(entity);
  if (!world.isAlive(entity)) return;
  if (!world.has(entity, CharacterController)) reportStride(world, entity);
}

/** Takes those away. Its speed has gone to the parts, so it will begin again at rest. */
function suspend(world: World, entity: Entity): void {
  simulationOf(world).replica.suspend(entity, true);
  const velocity = [0, 0, 0];
  if (world.has(entity, RigidBody)) world.set(entity, RigidBody, { velocity });
  if (world.has(entity, CharacterController))
    world.set(entity, CharacterController, { velocity, platformVelocity: velocity });
}

/** Ends it at once. */
export function release(world: World, entity: Entity): void {
  for (const part of partsOf(world, entity)) world.destroy(part);
  resume(world, entity);
  if (!world.isAlive(entity) || !world.has(entity, Ragdoll)) return;
  world.set(entity, Ragdoll, { active: "none", weight: 0, flinch: 0, pose: [], resting: false });
}

/** Whether it has every part of what is active, as it may not after a restore or with a new model. */
function isIntact({ plan, entities, rig }: Doll, { active, pose }: RagdollSettings): boolean {
  if (active === "none") return false;
  if (active === "body" && pose.length !== rig.armature.skeleton.restPose.length) return false;
  return plan.partsIn(active).every((part) => entities.has(part));
}

/** Hands the parts to physics, or takes them back, as the component's fields now ask. */
export function settle(doll: Doll): void {
  const { world, entity } = doll;
  const settings = world.get(entity, Ragdoll);
  const { limp, region, active } = settings;
  const isLimpWhole = limp && region === "body";
  const isReady = isIntact(doll, settings);
  if (isLimpWhole && !(active === "body" && isReady)) takeOver(doll, region);
  else if (limp && (active === "none" || (active === region && !isReady))) takeOver(doll, region);
  else if (!isLimpWhole && active === "body" && isReady) getUp(doll);
  else if (!isReady && doll.entities.size > 0) doll.destroyParts();

  if (!isLimpWhole) resume(world, entity);
  else if (!world.resource(Suspended).has(entity)) suspend(world, entity);
}

function fade(world: World, entity: Entity): void {
  const { limp, region, active, weight, flinch, blendTime } = world.get(entity, Ragdoll);
  const { delta } = world.time;
  const isWanted = limp ? region === active : flinch > 0;
  const next = Math.min(1, weight + ((isWanted ? 1 : -1) * delta) / blendTime);
  if (next > 0) world.set(entity, Ragdoll, { weight: next, flinch: Math.max(0, flinch - delta) });
  else release(world, entity);
}

/** Whether it lies limp and sleeps, with nothing to do. */
function isAsleep(world: World, entity: Entity): boolean {
  const { limp, region, strength, calm, resting } = world.store(Ragdoll);
  const isLying = limp[entity] && region[entity] === "body" && strength[entity] === 0;
  if (!isLying || !resting[entity] || calm[entity] > 0) return false;
  const { bodies, watch } = simulationOf(world).replica;
  const parts = partsOf(world, entity);
  const sleeps = (part: Entity): boolean => bodies.get(part)?.isAwake === false;
  return parts.length > 0 && parts.every(sleeps) && !watch.isTeleported(entity);
}

export function beforePhysics(world: World, entity: Entity): void {
  const { limp, active } = world.store(Ragdoll);
  const isIdle = !limp[entity] && active[entity] === "none";
  // A snapshot may have taken it back to before it fell.
  if (isIdle && partsOf(world, entity).length > 0) release(world, entity);
  if (isIdle) resume(world, entity);
  const doll = isIdle || isAsleep(world, entity) ? undefined : Doll.of(world, entity);
  if (!doll) return;
  settle(doll);
  fade(world, entity);
  const settings = world.get(entity, Ragdoll);
  if (settings.active === "none" || doll.entities.size === 0) return;

  const isWhole = settings.active === "body";
  const strength = settings.limp ? settings.strength : REELING;
  const animated = strength > 0 || !isWhole ? doll.placesIn(doll.animatedPose()) : undefined;
  tendJoints(doll, settings, strength, strength > 0 ? animated : undefined);
  if (isWhole) {
    followTeleport(doll);
    letPass(doll);
    return;
  }
  for (const [part, own] of doll.entities) {
    const place = world.store(RigidBody).type[own] === "kinematic" && animated?.get(part);
    if (place) writeWholePose(world, own, place);
  }
}

export function afterPhysics(world: World, entity: Entity): void {
  const isLying = world.resource(Suspended).has(entity) && !isAsleep(world, entity);
  const doll = isLying ? Doll.of(world, entity) : undefined;
  if (!doll?.entities.has(doll.plan.parts[0])) return;
  followHips(doll);
  comeToRest(doll);
}
