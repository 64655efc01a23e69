import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { SKIN } from "../character/capsule.ts";
import type { Effort } from "../character/propulsion.ts";
import { isGentle, level } from "../character/slider.ts";

/** Metres ahead within which a bank is in reach. */
const ARM = 0.1;
/** The cosine of the widest angle at which it is heading for a bank, and not along it. */
const HEAD_ON = 0.5;

/**
 * The metres that a character must rise to stand on what blocks its level `way`. Undefined if nothing
 * does, or if there is no room or footing on it within `highest` metres above its feet.
 */
export function findBank(effort: Effort, way: Vec3, highest: number): number | undefined {
  const { capsule, slider, ride, settings } = effort;
  const footwork = { isWalking: false, maxSlope: settings.maxSlope };
  const start = capsule.centre;
  slider.passes = (other) => other.isCharacter;
  const wall = slider.cast(start, vec3n.scale(way, ARM) as Vec3);
  if (!wall || isGentle(wall, footwork)) return undefined;
  const inward = vec3n.negate(level(wall.normal));
  if (vec3n.dot(way, inward) < HEAD_ON) return undefined;

  // From a little way back, as a cast along a wall may meet it.
  const clear = vec3n.addScaled(start, inward, -SKIN) as Vec3;
  const lift: Vec3 = [0, Math.max(0, highest) + SKIN, 0];
  const raised = slider.cast(clear, lift)?.position ?? (vec3n.add(clear, lift) as Vec3);
  const across = vec3n.scale(inward, capsule.radius * 1.5 + ARM) as Vec3;
  const over = slider.cast(raised, across)?.position ?? (vec3n.add(raised, across) as Vec3);
  const landing = slider.castDown(over, over[1] - start[1]);
  if (!landing || !isGentle(landing, footwork) || !ride.canCarry(landing.owner)) return undefined;
  // A round foot gets on to an edge that is a little too high.
  const top = landing.point[1] - effort.feet[1];
  return top <= highest + SKIN ? landing.position[1] - start[1] : undefined;
}
