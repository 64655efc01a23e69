import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import { isBehindFellow, isKeptFrom, isResting, packRadius } from "./company.ts";
import { type AgentStore, NavAgent } from "./component.ts";
import type { Seat } from "./seat.ts";

/** An agent is held up while it gains less than this share of its speed. */
const SLOW_SHARE = 0.3;
/** Seconds of that before it looks at who is in its way, and for which it then pushes through. */
const PATIENCE = 0.3;
const PUSHING_SECONDS = 1;
/** Seconds of pushing in which it must gain its radius, or it settles for where it is. */
const STRIVING_SECONDS = 1.5;

/** What an agent does when those who stand still are in its way. Dodging alone never passes them. */
export class Pusher {
  private readonly store: AgentStore;
  private secondsHeldUp = 0;
  private secondsToPush = 0;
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

  /** Takes up a step's level move. True each time that it has run out of patience. */
  isHeldUp(movedX: number, movedZ: number): boolean {
    const { seat } = this;
    const { delta } = this.world.time;
    const least = this.store.speed[seat.entity] * SLOW_SHARE * delta;
    const isSlow = seat.progressOf(movedX, movedZ) < least;
    this.secondsHeldUp = Math.max(0, this.secondsHeldUp + (isSlow ? delta : -delta));
    this.secondsToPush = Math.max(0, this.secondsToPush - delta);
    if (this.secondsHeldUp <= PATIENCE) return false;
    this.secondsHeldUp = 0;
    return true;
  }

  /** Pushes on towards `finish`. False if it is as near as it can get; `reach` would be near enough. */
  pushOn(finish: Vec3, reach: number): boolean {
    const { store, seat } = this;
    const resting = seat.neighbours.filter((other) => isResting(store, other));
    const isStuck = this.isStrivingInVain();
    if (isStuck && resting.some((other) => isKeptFrom(store, seat, other, finish))) return false;
    if (resting.some((other) => isBehindFellow(store, seat, other))) {
      const isInPack = gapBetween(seat.position, finish) < packRadius(store, seat, reach);
      if (isInPack || isStuck) return false;
    }
    if (resting.length > 0) this.secondsToPush = PUSHING_SECONDS;
    return true;
  }

  reset(): void {
    this.secondsHeldUp = 0;
    this.secondsToPush = 0;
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
