import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import type { Jump } from "./component.ts";

/** Metres a second squared. As for a CharacterController, it is twice the Earth's. */
const GRAVITY = 19.62;
const SLOWEST = 0.5;

/** An arc whose top is `height` over the higher end, or a straight line at `speed` if that is 0. */
export function planJump(from: Vec3, to: Vec3, height: number, speed: number): Jump {
  const pace = Math.max(speed, SLOWEST);
  if (!(height > 0)) {
    return { from, to, rise: 0, seconds: Math.max(0.01, gapBetween(from, to) / pace), elapsed: 0 };
  }
  const top = Math.max(from[1], to[1]) + height;
  const rise = (Math.sqrt(top - from[1]) + Math.sqrt(top - to[1])) ** 2 / 4;
  const falling = Math.sqrt((8 * rise) / GRAVITY);
  // A long, low jump would otherwise be a blur.
  const seconds = Math.max(falling, levelGap(from, to) / (pace * 2));
  return { from, to, rise, seconds, elapsed: 0 };
}

/** Where the jumper is after `elapsed` seconds. */
export function pointOnJump({ from, to, rise, seconds }: Jump, elapsed: number): Vec3 {
  const share = Math.min(1, elapsed / seconds);
  const point = vec3n.lerp(from, to, share) as Vec3;
  point[1] += 4 * rise * share * (1 - share);
  return point;
}
