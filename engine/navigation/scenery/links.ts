import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { reportFault } from "../../transform/faults.ts";
import { holdersOf, NavLink } from "../components.ts";
import { gapBetween } from "../geometry.ts";
import { hashOfLengths } from "../hash.ts";
import { placingOf } from "./placing.ts";

/** A `NavLink` where it stood when it was read. */
export interface Link {
  readonly entity: Entity;
  readonly start: Vec3;
  readonly end: Vec3;
  readonly isTwoWay: boolean;
  /** Tiles know it by this, as a baked one cannot know its entity. */
  readonly hash: number;
}

/** Metres that an end must move for its tile to be built again. */
const LEAST_MOVE = 0.02;

function readLink(world: World, entity: Entity, origin: Vec3): Link | undefined {
  const { end: own, twoWay, enabled } = world.get(entity, NavLink);
  if (!enabled) return undefined;
  const placing = placingOf(world, entity, origin);
  const [start, end] = [[0, 0, 0], own].map((point) => vec3n.transformMat4(point, placing) as Vec3);
  if (gapBetween(start, end) > 0 && end.every(Number.isFinite)) {
    const hash = hashOfLengths([...start, ...end, Number(twoWay)]);
    return { entity, start, end, isTwoWay: twoWay, hash };
  }
  reportFault(world, entity, "NavLink", 'its "end" must be finite, and apart from its origin.');
  return undefined;
}

const isSame = (a: Link, b: Link): boolean =>
  a.isTwoWay === b.isTwoWay && gapBetween(a.start, b.start) + gapBetween(a.end, b.end) < LEAST_MOVE;

/** The world's links as they are now. That is `known` itself if none has changed. */
export function surveyLinks(
  world: World,
  origin: Vec3,
  known: ReadonlySet<Link>,
): ReadonlySet<Link> {
  const byEntity = new Map(Array.from(known, (link) => [link.entity, link]));
  const links = new Set<Link>();
  for (const entity of holdersOf(world, NavLink)) {
    const [link, old] = [readLink(world, entity, origin), byEntity.get(entity)];
    if (link) links.add(old && isSame(old, link) ? old : link);
  }
  return links.symmetricDifference(known).size > 0 ? links : known;
}
