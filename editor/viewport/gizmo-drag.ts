// From a drag on a gizmo's handle to a movement in world space.
import { type Quat, quat, type Vec3, vec3 } from "minamo";
import { type Sight, toVec3 } from "./view-camera.ts";

export type Tool = "move" | "rotate" | "scale";

export const SNAPS: Record<Tool, number> = { move: 0.5, rotate: Math.PI / 12, scale: 0.1 };

/** Since the drag began. `scale` is along the gizmo's own axes. */
export interface Movement {
  readonly translation?: Vec3;
  readonly rotation?: Quat;
  readonly scale?: Vec3;
}

export interface Grip {
  readonly tool: Tool;
  readonly sight: Sight;
  readonly origin: Vec3;
  /** The gizmo's three, in world space. */
  readonly axes: readonly Vec3[];
  /** Those along which it moves or scales, or the one about which it turns. */
  readonly held: readonly number[];
  readonly start: readonly number[];
}

const snapped = (value: number, step: number): number =>
  step ? Math.round(value / step) * step : value;

function move(
  { sight, origin, axes, held, start }: Grip,
  now: readonly number[],
  step: number,
): Movement {
  let normal = sight.back;
  if (held.length === 2) normal = toVec3(vec3.cross(axes[held[0]], axes[held[1]]));
  if (held.length === 1) {
    // Of the planes that hold the axis, the one that faces the camera best.
    const [axis, toCamera] = [axes[held[0]], vec3.subtract(sight.position, origin)];
    normal = toVec3(vec3.normalize(vec3.cross(axis, vec3.cross(toCamera, axis))));
  }
  const [from, to] = [start, now].map((place) => sight.onPlane(place, origin, normal));
  const translation = vec3.create();
  for (const axis of from && to ? held.map((index) => axes[index]) : []) {
    const at = vec3.dot(origin, axis);
    const travel = vec3.dot(vec3.subtract(to as Vec3, from as Vec3), axis);
    vec3.addScaled(translation, axis, snapped(at + travel, step) - at, translation);
  }
  return { translation: toVec3(translation) };
}

function rotate(
  { sight, origin, axes, held, start }: Grip,
  now: readonly number[],
  step: number,
): Movement {
  const axis = axes[held[0]];
  const facing = vec3.dot(axis, vec3.normalize(vec3.subtract(sight.position, origin)));
  const [from, to] = [start, now].map((place) => sight.onPlane(place, origin, axis));
  let angle: number;
  if (from && to && Math.abs(facing) > 0.2) {
    const [a, b] = [vec3.subtract(from, origin), vec3.subtract(to, origin)];
    angle = Math.atan2(vec3.dot(vec3.cross(a, b), axis), vec3.dot(a, b));
  } else {
    // Seen edge-on, the ring's near side follows the pointer.
    const along = vec3.normalize(vec3.cross(axis, sight.back));
    const [x, y] = [now[0] - start[0], start[1] - now[1]];
    angle = (x * vec3.dot(along, sight.right) + y * vec3.dot(along, sight.up)) / 80;
  }
  return { rotation: [...quat.fromAxisAngle(axis, snapped(angle, step))] as Quat };
}

function scale(
  { sight, origin, held, start }: Grip,
  now: readonly number[],
  step: number,
): Movement {
  const [x, y] = sight.project(origin);
  const [armX, armY] = [start[0] - x, start[1] - y];
  const factor =
    held.length === 1
      ? ((now[0] - x) * armX + (now[1] - y) * armY) / (armX ** 2 + armY ** 2 || 1)
      : Math.exp((now[0] - start[0] + start[1] - now[1]) / 150);
  const kept = Math.max(snapped(factor, step), step || 0.01);
  return { scale: [0, 1, 2].map((axis) => (held.includes(axis) ? kept : 1)) as Vec3 };
}

export function movementOf(grip: Grip, now: readonly number[], snaps: boolean): Movement {
  return { move, rotate, scale }[grip.tool](grip, now, snaps ? SNAPS[grip.tool] : 0);
}
