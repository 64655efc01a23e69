// What a first-person camera and its target do to each other in a fixed step.
import { vec3n } from "wgpu-matrix";
import { SystemSets } from "../../app/systems.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { clamp, wrapAngle } from "../../math/scalar.ts";
import type { Vec3 } from "../../math/types.ts";
import { getActiveCamera } from "../../render/camera.ts";
import { Sweepers } from "../../scene/sweeps.ts";
import type { Stride } from "../../transform/locomotion.ts";
import { rotateY } from "../../transform/motion.ts";
import { Transform } from "../../transform/transform.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import { headingOf } from "../heading.ts";
import { FirstPersonCamera, type Settings, settingsOf } from "./component.ts";

/** The share of a character's height that its eye is at, at most. */
const HIGHEST_EYE = 0.92;
/** The share of a character's height by which steps may leave the eye behind. */
const MOST_SAG = 0.25;
/** Metres that a lagging eye keeps from a ceiling. */
const HEAD_ROOM = 0.12;
/** Radians. Turning the target by less would only keep it awake. */
const UNTURNED = 1e-5;

/** How each character has moved in this step. */
const Strides = defineResource("Strides", () => new Map<Entity, Stride>());

export function noteStride(world: World, entity: Entity, stride?: Stride): void {
  if (stride) world.resource(Strides).set(entity, stride);
}

/** How much of `rise` there is room for above the eye's resting place. */
function roomAbove(world: World, target: Entity, rest: number, rise: number): number {
  const sweep = world.extensions(Sweepers).at(-1);
  if (!sweep || rise < 1e-3) return rise;
  const from = vec3n.add(getWorldPosition(world, target), [0, rest - HEAD_ROOM, 0]) as Vec3;
  const path = { from, direction: [0, 1, 0] as Vec3, radius: HEAD_ROOM, ignore: target };
  return Math.max(0, sweep(world, { ...path, length: rise + HEAD_ROOM }) - HEAD_ROOM);
}

/** The eye's height over the target after this step, and after the one before. */
function easeEye(world: World, settings: Settings, stride: Stride): number[] {
  const { target, offset, lag, state } = settings;
  const { delta } = world.time;
  const { standingHeight = offset[1] / HIGHEST_EYE, height = standingHeight } = stride;
  const rest = Math.min(offset[1], standingHeight * HIGHEST_EYE) * (height / standingHeight || 1);
  const [before = rest] = state;
  // Only what its own legs do is smoothed: not a jump, a lift or a teleport.
  const climbed = stride.isGrounded ? stride.pace[1] * delta : 0;
  const sag = standingHeight * MOST_SAG;
  const left = clamp(before - climbed, Math.min(before, rest - sag), Math.max(before, rest + sag));
  const rise = (left - rest) * Math.exp(-delta / Math.max(lag, 0));
  return [rest + roomAbove(world, target, rest, rise), before];
}

function carry(world: World, camera: Entity, settings: Settings): void {
  const { target, seated, forward, turnsTarget } = settings;
  const stride = world.resource(Strides).get(target);
  const { state, yaw } = world.store(FirstPersonCamera);
  const turn = seated ? 0 : (stride?.turn ?? 0);
  state[camera] = stride ? [...easeEye(world, settings, stride), turn] : [];
  yaw[camera] = settings.yaw + turn;
  if (seated || !turnsTarget || camera !== getActiveCamera(world)) return;
  const gap = wrapAngle(yaw[camera] - headingOf(world, target, forward).yaw);
  if (Math.abs(gap) > UNTURNED) rotateY(world, target, gap);
}

/** After a Biped has turned the body to where it walks, so that the camera has the last word. */
export const carryFirstPersonCameras = defineSystem({
  name: "carryFirstPersonCameras",
  set: SystemSets.cameras,
  after: [SystemSets.characters],
  query: [FirstPersonCamera, Transform],
  run(world, cameras) {
    for (const camera of cameras) {
      const settings = settingsOf(world, camera);
      if (settings) carry(world, camera, settings);
    }
    world.resource(Strides).clear();
  },
});
