import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { RigidBody } from "./components.ts";
import { toVector } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";

/** In newton seconds. At a world-space `point` it also spins a body that physics already has. */
export function applyImpulse(
  world: World,
  entity: Entity,
  impulse: Numbers,
  point?: Numbers,
): void {
  const { type, velocity, mass } = world.get(entity, RigidBody);
  if (type !== "dynamic") return;
  const pushed = vec3n.addScaled(velocity, impulse as Vec3, 1 / mass);
  world.set(entity, RigidBody, { velocity: pushed });
  if (!point) return;
  const simulation = simulationOf(world);
  simulation.refresh();
  const body = simulation.bodies.get(entity);
  if (!body) return;
  body.configure();
  const { x, y, z } = body.handle.worldCom();
  const arm = vec3n.subtract(point as Vec3, [x, y, z]);
  body.handle.applyTorqueImpulse(toVector(vec3n.cross(arm, impulse as Vec3)), true);
  body.reportVelocity();
}

/** In newtons, for one fixed step. */
export function applyForce(world: World, entity: Entity, force: Numbers, point?: Numbers): void {
  applyImpulse(world, entity, vec3n.scale(force as Vec3, world.time.fixedStep), point);
}
