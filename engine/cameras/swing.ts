// How a follow camera swings round behind its target.
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { wrapAngle } from "../math/scalar.ts";
import type { Vec3 } from "../math/types.ts";
import { headingOf } from "./heading.ts";
import { isSteeredByCamera } from "./looking.ts";

/** Seconds after the player has looked round until it swings freely again. */
export const LOOK_HOLD = 1.5;
/** It stays put until the last of those, in which it gathers speed. */
const RETURN = 0.5;

interface SwingSettings {
  readonly target: Entity;
  readonly forward: Vec3;
  readonly headingLag: number;
}

export interface Swing {
  readonly yaw: number;
  /** Seconds until it swings freely again, after the player has looked round. */
  readonly hold: number;
}

/** Brings it on by `delta` seconds. An endless `delta` puts it behind the target at once. */
export function swingBehind(
  world: World,
  { target, forward, headingLag }: SwingSettings,
  { yaw, hold }: Swing,
  delta: number,
): Swing {
  const heading = headingOf(world, target, forward);
  const gap = wrapAngle(heading.yaw - yaw) || 0;
  // A target that tumbles has no heading worth following.
  let eagerness = Math.min(1, heading.uprightness * 2) * Math.max(0, 1 - hold / RETURN);
  // One that is steered towards the camera would turn as the camera did, and both would spin.
  if (isSteeredByCamera(world)) eagerness *= Math.cos(gap / 2) ** 4;
  const share = 1 - Math.exp((-delta * eagerness) / Math.max(headingLag, 1e-6)) || 0;
  return { yaw: yaw + gap * share, hold: Math.max(0, hold - delta) };
}
