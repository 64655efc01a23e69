// What the cameras share.

import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { defineStick, type Stick } from "../input/actions.ts";
import { Input, type InputState } from "../input/input.ts";
import type { Vec3 } from "../math/types.ts";
import { getActiveCamera } from "../render/camera.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

export const RADIANS_PER_PIXEL = 0.006;
export const ZOOM_PER_PIXEL = 0.001;
export const STEEPEST = 1.55;
/** Seconds, so that a stall does not fling a camera away. */
export const LONGEST_FRAME = 0.25;
const LOCKED_RADIANS_PER_PIXEL = 0.0025;
const STICK_RADIANS_PER_SECOND = 2.6;

/** Turns all cameras but the orbiting one. It is a gamepad's right stick, until it is rebound. */
export const Look: Stick = defineStick("look", {
  up: ["RightStickUp"],
  down: ["RightStickDown"],
  left: ["RightStickLeft"],
  right: ["RightStickRight"],
});

/** The unit vector from what a camera looks at to the camera. */
export function awayFrom(yaw: number, pitch: number): Vec3 {
  const level = Math.cos(pitch);
  return [Math.sin(yaw) * level, Math.sin(pitch), Math.cos(yaw) * level];
}

/** The radians by which the player turns the view, right and down: by pointer, drag or stick. */
export function readLook(world: World, seconds: number): [right: number, down: number] {
  const input = world.resource(Input);
  const dragRate = input.isDown(["MouseLeft", "MouseRight"]) ? RADIANS_PER_PIXEL : 0;
  const rate = input.isPointerLocked ? LOCKED_RADIANS_PER_PIXEL : dragRate;
  const [right, down] = input.pointerDelta;
  const [x, y] = input.stick(Look);
  const turn = STICK_RADIANS_PER_SECOND * seconds;
  return [right * rate + x * turn, down * rate - y * turn];
}

/** The latest step in which the player held a stick that goes by the camera. */
const Steering = defineResource("Steering", () => ({ step: -Infinity }));

export function isSteeredByCamera(world: World): boolean {
  const age = world.time.stepCount - world.resource(Steering).step;
  // A game may read its stick only once a frame.
  return age >= 0 && age <= world.time.stepsThisFrame;
}

/** A stick as a level direction in the world, no longer than `speed`: up is away from the camera. */
export function stickOnGround(
  world: World,
  stick: Stick,
  speed = 1,
  input: InputState = world.resource(Input),
): Vec3 {
  const [x, y] = input.stick(stick);
  const isSteering = (x !== 0 || y !== 0) && input === world.resource(Input);
  if (isSteering) world.resource(Steering).step = world.time.stepCount;
  const camera = getActiveCamera(world);
  const [rightX, , rightZ] = camera ? getWorldMatrix(world, camera) : [1, 0, 0];
  const scale = speed / (Math.hypot(rightX, rightZ) || 1);
  return [(x * rightX + y * rightZ) * scale, 0, (x * rightZ - y * rightX) * scale];
}
