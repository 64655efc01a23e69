// Where a camera can stand along a line. A wall ends the line; a post or a rail only interrupts it.
// They are told apart by their shape at the place met, since one mesh may hold a whole town.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../math/types.ts";

/** How far a ball gets along a unit direction. */
export type Probe = (from: Vec3, direction: Vec3, length: number, radius: number) => number;

export interface SightLine {
  /** Metres to the farthest place where the camera fits. */
  readonly length: number;
  /** The stretches before that which thin things take up. */
  readonly gaps: readonly (readonly [start: number, end: number])[];
}

/** Metres across which a thing still counts as thin. */
const THIN = 0.8;
const LANE_SPACING = 0.2;
const LANES = THIN / LANE_SPACING + 1;
/** The radius of the ball that feels its way round a thing. */
const FEELER = 0.01;
const MOST_GAPS = 8;

/** How far from the line a probe may go, for a camera of that radius. */
export const detourRoom = (radius: number): number => 2 * (THIN + 2 * radius);

const moved = (from: Vec3, direction: Vec3, length: number): Vec3 =>
  vec3n.addScaled(from, direction, length) as Vec3;

/** A camera's ball, at a place where it may have met something. */
interface Contact {
  readonly probe: Probe;
  readonly at: Vec3;
  readonly direction: Vec3;
  readonly radius: number;
}

/** A path beside the line. */
interface Lane {
  readonly side: Vec3;
  readonly index: number;
  readonly offset: number;
  readonly depth: number;
}

/** The nearest of `count` lanes on that side which gets past the thing. */
function findLane(contact: Contact, side: Vec3, count: number): Lane | undefined {
  const { probe, at, direction, radius } = contact;
  for (let index = 0; index < count; index++) {
    const offset = radius + index * LANE_SPACING;
    const depth = probe(moved(at, side, offset), direction, THIN + 3 * radius, FEELER);
    if (depth > 3 * radius) return { side, index, offset, depth: depth - FEELER };
  }
  return undefined;
}

/** Metres on to where the ball fits again, if a small loop in the plane of `side` rings the thing. */
function ring(contact: Contact, side: Vec3): number | undefined {
  const { probe, at, direction, radius } = contact;
  const one = findLane(contact, side, LANES);
  const other = one && findLane(contact, vec3n.negate(side) as Vec3, LANES - one.index);
  if (!one || !other) return undefined;
  const depth = Math.min(one.depth, other.depth);
  const width = one.offset + other.offset;
  const isOpenAt = (along: number): boolean => {
    const start = moved(moved(at, direction, along), side, one.offset);
    return probe(start, other.side, width, FEELER) >= width;
  };
  // A ball that grazes a thing, or starts in it, is level with it: then the loop closes farther back.
  if (!isOpenAt(depth) || ![0, -radius, -THIN].some(isOpenAt)) return undefined;

  // The ball itself must get round by one side, or it could end up in the floor.
  for (const lane of [one, other]) {
    const offset = lane.offset + radius;
    const start = moved(at, lane.side, offset);
    const along = probe(start, direction, depth - radius, radius);
    const inward = vec3n.negate(lane.side) as Vec3;
    if (along < radius || probe(moved(start, direction, along), inward, offset, radius) < offset)
      continue;
    const back = vec3n.negate(direction) as Vec3;
    return along - probe(moved(at, direction, along), back, along, radius);
  }
  return undefined;
}

/** Metres from a contact to the far side of a thin thing; undefined for a wall. */
function passThin(contact: Contact): number | undefined {
  const [x, , z] = contact.direction;
  const level = (x || z ? vec3n.normalize([z, 0, -x]) : [1, 0, 0]) as Vec3;
  return ring(contact, level) ?? ring(contact, vec3n.cross(contact.direction, level) as Vec3);
}

/** Follows a unit direction for `limit` metres at most, with a ball of that radius. */
export function traceSightLine(
  probe: Probe,
  from: Vec3,
  direction: Vec3,
  limit: number,
  radius: number,
): SightLine {
  const gaps: [number, number][] = [];
  for (let start = 0; ; ) {
    const free = probe(moved(from, direction, start), direction, limit - start, radius);
    if (free >= limit - start) return { length: limit, gaps };
    const met = start + free;
    const at = moved(from, direction, met);
    const end = met + (passThin({ probe, at, direction, radius }) ?? Infinity);
    if (end >= limit || gaps.length === MOST_GAPS) return { length: met, gaps };
    start = Math.min(end + FEELER, limit);
    gaps.push([met, start]);
  }
}
