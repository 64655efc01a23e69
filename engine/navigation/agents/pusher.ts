import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import {
  isBehindFellow,
  isBeside,
  isKeptFrom,
  isResting,
  packRadius,
  sharesGoal,
} from "./company.ts";
import { type AgentStore, NavAgent } from "./component.ts";
import type { Seat } from "./seat.ts";

/** An agent is held up while it gains less than this share of its speed. */
const SLOW_SHARE = 0.3;
/** Seconds of that before it looks at who is in its way, and for which it then pushes through. */
const PATIENCE = 0.3;
const PUSHING_SECONDS = 1;
/** Seconds of pushing in which it must gain its radius, or it settles for where it is. */
const STRIVING_SECONDS = 1.5;

/** What an agent does when others hold it up, and dodging does not get it past them. */
export class Pusher {
  private readonly store: AgentStore;
  private secondsHeldUp = 0;
  private secondsToPush = 0;
  private secondsToKeepRight = 0;
  /** Where it last made headway while pushing, and the step in which it did. */
  private foothold: { readonly point: Vec3; readonly step: number } | undefined;

  constructor(
    private readonly world: World,
    private readonly seat: Seat,
  ) {
    this.store = world.store(NavAgent);
  }

  get isPushing(): boolean {
    return this.secondsToPush > 0;
  }

  /** Two crowds that meet in a passage get by only in lanes. */
  get isKeepingRight(): boolean {
    return this.secondsToKeepRight > 0;
  }

  /** Takes up a step's level move. True each time that it has run out of patience. */
  isHeldUp(movedX: number, movedZ: number): boolean {
    const { seat } = this;
    const { delta } = this.world.time;
    const least = this.store.speed[seat.entity] * SLOW_SHARE * delta;
    const isSlow = seat.progressOf(movedX, movedZ) < least;
    this.secondsHeldUp = Math.max(0, this.secondsHeldUp + (isSlow ? delta : -delta));
    this.secondsToPush = Math.max(0, this.secondsToPush - delta);
    this.secondsToKeepRight = Math.max(0, this.secondsToKeepRight - delta);
    if (this.secondsHeldUp <= PATIENCE) return false;
    this.secondsHeldUp = 0;
    return true;
  }

  /** Pushes on towards `finish`. False if it is as near as it can get; `reach` would be near enough. */
  pushOn(finish: Vec3, reach: number): boolean {
    const { store, seat } = this;
    const { neighbours } = seat;
    const resting = neighbours.filter((other) => isResting(store, other));
    // Those who jostle for one point may all keep each other off it, and then no pack would begin.
    const isAtHand = seat.distanceTo(finish) < reach + store.radius[seat.entity] * 2;
    if (isAtHand && neighbours.some((other) => sharesGoal(store, seat, other))) return false;
    const isStuck = this.isStrivingInVain();
    if (isStuck && resting.some((other) => isKeptFrom(store, seat, other, finish))) return false;
    if (resting.some((other) => isBehindFellow(store, seat, other))) {
      const isInPack = gapBetween(seat.position, finish) < packRadius(store, seat, reach);
      if (isInPack || isStuck) return false;
    }
    if (resting.length > 0) this.secondsToPush = PUSHING_SECONDS;
    // Those with one goal face each other only across a wall or around that goal.
    const isOncoming = (other: Seat): boolean =>
      seat.opposes(other) && !sharesGoal(store, seat, other) && isBeside(store, seat, other);
    if (neighbours.some(isOncoming)) this.secondsToKeepRight = PUSHING_SECONDS;
    return true;
  }

  reset(): void {
    this.secondsHeldUp = 0;
    this.secondsToPush = 0;
    this.secondsToKeepRight = 0;
  }

  private isStrivingInVain(): boolean {
    const { foothold, seat } = this;
    const { stepCount: step, fixedStep } = this.world.time;
    const radius = this.store.radius[seat.entity];
    if (this.isPushing && foothold && levelGap(foothold.point, seat.position) < radius) {
      return (step - foothold.step) * fixedStep > STRIVING_SECONDS;
    }
    this.foothold = { point: [...seat.position], step };
    return false;
  }
}
