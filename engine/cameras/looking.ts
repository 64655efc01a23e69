// What the cameras share.

import type { World } from "../ecs/world.ts";
import { defineStick, type Stick } from "../input/actions.ts";
import { Input, type InputState } from "../input/input.ts";
import type { Vec3 } from "../math/types.ts";
import { getActiveCamera } from "../render/camera.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

export const RADIANS_PER_PIXEL = 0.006;
export const ZOOM_PER_PIXEL = 0.001;
export const STEEPEST = 1.55;
const LOCKED_RADIANS_PER_PIXEL = 0.0025;
const STICK_RADIANS_PER_SECOND = 2.6;

/** Turns the fly and follow cameras. It is a gamepad's right stick, until it is rebound. */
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

/** A stick as a level direction in the world, no longer than `speed`: up is away from the camera. */
export function stickOnGround(
  world: World,
  stick: Stick,
  speed = 1,
  input: InputState = world.resource(Input),
): Vec3 {
  const [x, y] = input.stick(stick);
  const camera = getActiveCamera(world);
  const [rightX, , rightZ] = camera ? getWorldMatrix(world, camera) : [1, 0, 0];
  const scale = speed / (Math.hypot(rightX, rightZ) || 1);
  return [(x * rightX + y * rightZ) * scale, 0, (x * rightZ - y * rightX) * scale];
}
