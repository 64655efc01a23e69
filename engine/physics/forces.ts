import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { parseNumbers } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { labelOf } from "../transform/hierarchy.ts";
import type { Body } from "./body.ts";
import { RigidBody } from "./components.ts";
import { fromVector, toVector } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";
import { pointOutside } from "./world-pose.ts";

export function checkVector(world: World, entity: Entity, name: string, vector: Numbers): Vec3 {
  const parts = Array.from(vector ?? []).slice(0, 3);
  if (parseNumbers(parts, 3)) return parts as Vec3;
  const owner = labelOf(world, entity);
  throw new Error(`The ${name} for ${owner} must be 3 finite numbers, not ${describe(vector)}.`);
}

/** The body as it now is, and the arm from its centre of mass to a world-space point. */
function leverTo(
  world: World,
  entity: Entity,
  point: Numbers,
): { body: Body; arm: Vec3 } | undefined {
  const at = checkVector(world, entity, "point", point);
  const body = simulationOf(world).replica.currentBody(entity);
  if (!body) return undefined;
  // A kinematic body turns about its origin.
  const own = body.type === "dynamic" ? fromVector(body.handle.localCom()) : [0, 0, 0];
  const centre = pointOutside(body.pose, own);
  return { body, arm: vec3n.subtract(at, centre) as Vec3 };
}

/** In newton seconds, at once. At a world-space `point` it also spins the body. */
export function applyImpulse(
  world: World,
  entity: Entity,
  impulse: Numbers,
  point?: Numbers,
): void {
  const { type, velocity, mass } = world.get(entity, RigidBody);
  if (type !== "dynamic") return;
  const push = checkVector(world, entity, "impulse", impulse);
  world.set(entity, RigidBody, { velocity: vec3n.addScaled(velocity, push, 1 / mass) });
  const lever = point && leverTo(world, entity, point);
  if (!lever) return;
  lever.body.handle.applyTorqueImpulse(toVector(vec3n.cross(lever.arm, push)), true);
  lever.body.reportVelocity();
}

/** In newton metres about the world's axes, through the next fixed step. */
export function applyTorque(world: World, entity: Entity, torque: Numbers): void {
  const gathered = world.get(entity, RigidBody);
  if (gathered.type !== "dynamic") return;
  const twist = checkVector(world, entity, "torque", torque);
  world.set(entity, RigidBody, { torque: vec3n.add(gathered.torque, twist) });
}

/** The velocity of the body's material at a world-space point, its spin included. */
export function velocityAt(world: World, entity: Entity, point: Numbers): Vec3 {
  const { velocity, angularVelocity } = world.get(entity, RigidBody);
  const arm = leverTo(world, entity, point)?.arm ?? [0, 0, 0];
  return vec3n.add(velocity, vec3n.cross(angularVelocity, arm)) as Vec3;
}

/** In newtons, through the next fixed step. At a world-space `point` it also spins the body. */
export function applyForce(world: World, entity: Entity, force: Numbers, point?: Numbers): void {
  const gathered = world.get(entity, RigidBody);
  if (gathered.type !== "dynamic") return;
  const push = checkVector(world, entity, "force", force);
  const arm = (point && leverTo(world, entity, point)?.arm) || [0, 0, 0];
  world.set(entity, RigidBody, {
    force: vec3n.add(gathered.force, push),
    torque: vec3n.add(gathered.torque, vec3n.cross(arm, push)),
  });
}
