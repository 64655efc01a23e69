// What an agent makes of those around it.
import { NO_ENTITY } from "../../ecs/entity.ts";
import type { Vec3 } from "../../math/types.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import type { AgentStore } from "./component.ts";
import type { Seat } from "./seat.ts";

/** Metres between two agents' sides within which one is in the other's way. */
export const ELBOW_ROOM = 0.25;
/** The ground that an agent takes in a pack, over what it covers. */
const PACKING = 1.6;

export const isResting = ({ isWalking, status }: AgentStore, { entity }: Seat): boolean =>
  !isWalking[entity] && status[entity] !== "moving";

const roomFor = ({ radius }: AgentStore, a: Seat, b: Seat): number =>
  radius[a.entity] + radius[b.entity] + ELBOW_ROOM;

/** With no wall between them. */
export function isBeside(store: AgentStore, own: Seat, other: Seat): boolean {
  if (levelGap(own.position, other.position) > roomFor(store, own, other)) return false;
  const { searcher, recipe } = own.crowd.mesh;
  const theirs = searcher.nearest(other.position, recipe.margin);
  return theirs !== undefined && searcher.isClear(own.spot, theirs, "ground");
}

export function sharesGoal(
  store: AgentStore,
  { entity: own }: Seat,
  { entity: other }: Seat,
): boolean {
  const { target, goal, radius } = store;
  if (target[own] !== NO_ENTITY) return target[own] === target[other];
  const apart = (axis: number): number => goal[own * 3 + axis] - goal[other * 3 + axis];
  return Math.hypot(apart(0), apart(1), apart(2)) < radius[own] * 2;
}

/** Whether the other came for the same goal, and has got as near as it will. */
function isFellow(store: AgentStore, own: Seat, other: Seat): boolean {
  const outcome = store.status[own.entity] === "unreachable" ? "unreachable" : "arrived";
  const isDone = store.status[other.entity] === outcome && isResting(store, other);
  return isDone && sharesGoal(store, own, other);
}

export const isBehindFellow = (store: AgentStore, own: Seat, other: Seat): boolean =>
  isFellow(store, own, other) && isBeside(store, own, other);

/** Metres out to which its fellows reach, when they stand in a round pack with `hole` in the middle. */
export function packRadius(store: AgentStore, own: Seat, hole: number): number {
  let squares = hole ** 2;
  for (const other of own.crowd.seats) {
    if (other && isFellow(store, own, other)) squares += PACKING * store.radius[other.entity] ** 2;
  }
  return Math.sqrt(squares) + store.radius[own.entity] * 3;
}

/** Whether it is up against one that stands on `point`. */
export function isKeptFrom(store: AgentStore, own: Seat, other: Seat, point: Vec3): boolean {
  const isOnIt = gapBetween(other.position, point) < roomFor(store, own, other);
  return isOnIt && isBeside(store, own, other);
}
