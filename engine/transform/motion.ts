// Edits to a Transform that allocate nothing. All are in the space of the entity's parent.
// Given NaN or an infinity, they change nothing and warn.
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { clamp, wrapAngle } from "../math/scalar.ts";
import { areFinite, reportNotFinite } from "./not-finite.ts";
import { transformsHolding } from "./world-space.ts";

const ROTATORS = ["rotateX", "rotateY", "rotateZ"];

/** False if the place is refused. */
function place(world: World, entity: Entity, x: number, y: number, z: number): boolean {
  const { position } = transformsHolding(world, entity);
  if (z === undefined) throw new Error("setPosition takes x, y and z as three numbers.");
  if (!areFinite(x, y, z)) return false;
  position[entity * 3] = x;
  position[entity * 3 + 1] = y;
  position[entity * 3 + 2] = z;
  return true;
}

/** Places the entity in its parent's space. In a fixed step, it is drawn travelling there. */
export function setPosition(world: World, entity: Entity, x: number, y: number, z: number): void {
  if (!place(world, entity, x, y, z)) reportNotFinite(world, entity, "setPosition");
}

/** Moves the entity along its parent's axes. */
export function translate(world: World, entity: Entity, x: number, y: number, z: number): void {
  const { position } = transformsHolding(world, entity);
  if (areFinite(x, y, z)) {
    position[entity * 3] += x;
    position[entity * 3 + 1] += y;
    position[entity * 3 + 2] += z;
  } else if (typeof x === "object") {
    world.log.warn("translate takes x, y and z as three numbers, and ignored a list or an object.");
  } else reportNotFinite(world, entity, "translate");
}

/** Like `setPosition`, but the entity is not drawn travelling there. */
export function teleport(world: World, entity: Entity, x: number, y: number, z: number): void {
  if (place(world, entity, x, y, z)) transformsHolding(world, entity).skipInterpolation(entity);
  else reportNotFinite(world, entity, "teleport");
}

/** Multiplies the rotation from the left by a turn about one axis: 0, 1 or 2. */
function rotateAbout(world: World, entity: Entity, axis: number, angle: number): void {
  const { rotation } = transformsHolding(world, entity);
  if (!areFinite(angle, 0, 0)) {
    reportNotFinite(world, entity, ROTATORS[axis]);
    return;
  }
  const alongAt = entity * 4 + axis;
  const nextAt = entity * 4 + ((axis + 1) % 3);
  const lastAt = entity * 4 + ((axis + 2) % 3);
  const along = rotation[alongAt];
  const next = rotation[nextAt];
  const last = rotation[lastAt];
  const w = rotation[entity * 4 + 3];

  // Renormalising keeps rounding error from building up into a scale.
  const length = Math.sqrt(along * along + next * next + last * last + w * w);
  const sine = Math.sin(angle / 2) / length;
  const cosine = Math.cos(angle / 2) / length;
  rotation[alongAt] = cosine * along + sine * w;
  rotation[nextAt] = cosine * next - sine * last;
  rotation[lastAt] = cosine * last + sine * next;
  rotation[entity * 4 + 3] = cosine * w - sine * along;
}

/** Turns by `angle` radians about the parent's X axis. */
export function rotateX(world: World, entity: Entity, angle: number): void {
  rotateAbout(world, entity, 0, angle);
}

/** Turns by `angle` radians about the parent's Y axis. */
export function rotateY(world: World, entity: Entity, angle: number): void {
  rotateAbout(world, entity, 1, angle);
}

/** Turns by `angle` radians about the parent's Z axis. */
export function rotateZ(world: World, entity: Entity, angle: number): void {
  rotateAbout(world, entity, 2, angle);
}

/**
 * Turns about Y, by `maxAngle` at most, so that +Z heads along (x, z). glTF characters face +Z.
 */
export function turnTowards(
  world: World,
  entity: Entity,
  x: number,
  z: number,
  maxAngle: number = Math.PI,
): void {
  if (x === 0 && z === 0) return;
  const { rotation } = transformsHolding(world, entity);
  const qx = rotation[entity * 4];
  const qy = rotation[entity * 4 + 1];
  const qz = rotation[entity * 4 + 2];
  const qw = rotation[entity * 4 + 3];
  const heading = Math.atan2(2 * (qx * qz + qw * qy), 1 - 2 * (qx * qx + qy * qy));
  const angle = clamp(wrapAngle(Math.atan2(x, z) - heading), -maxAngle, maxAngle);
  if (areFinite(x, z, angle)) rotateY(world, entity, angle);
  else reportNotFinite(world, entity, "turnTowards");
}
