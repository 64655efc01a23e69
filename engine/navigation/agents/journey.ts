import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { EventType } from "../../ecs/events.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { CharacterController } from "../../physics/character/component.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import type { Atlas } from "../atlas.ts";
import { NavLink } from "../components.ts";
import { AgentArrived, GoalUnreachable, LinkEntered } from "../events.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import type { Crossing } from "../mesh/searcher.ts";
import { ELBOW_ROOM } from "./company.ts";
import { type AgentStore, NavAgent } from "./component.ts";
import { planJump } from "./jump.ts";
import { Pusher } from "./pusher.ts";
import { planRoute, type Route } from "./route.ts";
import type { Seat } from "./seat.ts";

/** What agents have to tell, once all have moved. */
export type News = [EventType<unknown>, { entity: Entity; link?: Entity }][];

/** How soon a journey needs a new route: in this step, in its turn, or when there is time. */
export type Urgency = "now" | "soon" | "later";

/** Metres within which it is at a point, however small its `stopDistance`. */
const NEAR_ENOUGH = 0.03;
/** Metres that a target must move to be planned for again, and the share of its distance. */
const TARGET_SLACK = 0.3;
const TARGET_SLACK_SHARE = 0.1;
/** A long way is planned again when so few polygons of the present stretch are left. */
const LAST_POLYGONS = 24;
/** How often it searches again while tiles are being built, before it calls a goal unreachable. */
const MOST_DOUBTS = 30;
/** Steps between the looks that a resting agent takes around it. */
const IDLE_LOOK = 16;

/** One agent's progress towards its goal. All of it can be found again from the component. */
export class Journey {
  /** Whether it is following a route. */
  isWalking = false;
  /** Set while it wants a new route. */
  urgency: Urgency | undefined;
  route: Route | undefined;
  readonly pusher: Pusher;
  private readonly store: AgentStore;
  /** From the atlas's origin. */
  private readonly goal: Vec3 = [0, 0, 0];
  private doubts = 0;
  /** It got right to its destination, and so goes back there after making way for others. */
  private holdsPlace = false;
  private wasJostled = false;
  private wasDisplaced = false;
  private hasBegun = false;

  constructor(
    private readonly world: World,
    private readonly atlas: Atlas,
    private readonly entity: Entity,
    private readonly seat: Seat,
    private readonly news: News,
  ) {
    this.store = world.store(NavAgent);
    this.pusher = new Pusher(world, seat);
  }

  /** The speed to go at: its own, or less where it must begin to brake. */
  get pace(): number {
    const { entity, store, route } = this;
    const speed = store.speed[entity];
    if (!route?.isLastStretch || !this.isWalking) return speed;
    const gap = levelGap(this.seat.position, route.end);
    const left = Math.max(0, gap - this.reach(route));
    const braking = Math.sqrt(store.acceleration[entity] * left) + speed / 8;
    return Math.min(speed, braking, gap / this.world.time.delta);
  }

  /** Drops its route, as it is no longer where that began. */
  forget(): void {
    this.wasDisplaced = this.hasBegun;
    this.holdsPlace = false;
    this.route = undefined;
    this.stop();
  }

  /** Looks at its orders, and decides whether it needs a new route. */
  review(): void {
    const { entity, store, seat, goal, route } = this;
    if (store.target[entity] !== NO_ENTITY) this.watchTarget();
    this.wasDisplaced = false;
    this.hasBegun = true;
    const status = store.status[entity];
    for (let axis = 0; axis < 3; axis++)
      goal[axis] = store.goal[entity * 3 + axis] - this.atlas.origin[axis];
    this.holdsPlace &&= status === "arrived" && store.target[entity] === NO_ENTITY;
    if (this.holdsPlace) {
      this.keepPlace();
      return;
    }
    if (status === "idle" || status === "arrived") {
      if (this.isWalking || this.urgency) this.stop();
      this.route = undefined;
      return;
    }
    if (!route) {
      // One that is already under way, as after a load or a jump, would stumble if it waited.
      const isUnderWay = store.velocity[entity * 3] !== 0 || store.velocity[entity * 3 + 2] !== 0;
      this.urgency = isUnderWay && store.isWalking[entity] ? "now" : "soon";
    } else if (!this.isFor(route) || (this.isWalking && this.isSpent(route))) this.urgency = "soon";
    else if (route.meshVersion !== seat.crowd.mesh.version) this.urgency ??= "later";
  }

  /** Finds a new route, and returns the effort that it took. */
  plan(): number {
    const { entity, store, seat, route: old } = this;
    const { mesh } = seat.crowd;
    this.urgency = undefined;
    const here = seat.spot;
    const from = mesh.searcher.isValid(here.ref)
      ? here
      : mesh.searcher.nearest(here.point, mesh.recipe.margin * 2);
    if (!from) return 1;
    if (from !== here) seat.place(from);
    const hasLinks = this.atlas.layout.links.size > 0;
    const route = planRoute(mesh, from, [...this.goal], this.stopDistance, hasLinks);
    // The tiles that are still to be built may hold the way, as when a bridge has just been laid.
    const isInDoubt = !route.isComplete && !mesh.isCurrent && store.status[entity] === "moving";
    this.doubts = isInDoubt ? this.doubts + 1 : 0;
    if (isInDoubt && this.doubts <= MOST_DOUBTS) {
      this.urgency = "soon";
      return route.effort;
    }
    this.route = route;
    if (!this.holdsPlace) this.report(route);
    const hasTried = old && !this.isWalking && gapBetween(old.finish, route.finish) < TARGET_SLACK;
    if (route.isComplete || (store.approaches[entity] && !hasTried && !this.holdsPlace)) {
      seat.lead(route.polygons, route.end);
      this.isWalking = true;
    } else this.stop();
    return route.effort;
  }

  /** Takes up the seat's move in this step. `position` is where its entity is. */
  advance(movedX: number, movedZ: number, position: Vec3): void {
    const { entity, store, seat, route } = this;
    if (!route || !this.isWalking || !this.isFor(route)) return;
    const isWithin = (reach: number): boolean =>
      levelGap(position, route.end) <= reach && seat.distanceTo(route.end) <= reach;

    if (route.crossing && isWithin(store.radius[entity] * 2)) this.leap(route.crossing, position);
    else if (route.isLastStretch && isWithin(this.reach(route))) this.arrive(route, true);
    else if (this.pusher.isHeldUp(movedX, movedZ)) {
      // One that is only going back to its place pushes nobody.
      const goesOn = !this.holdsPlace && this.pusher.pushOn(route.finish, this.reach(route));
      if (!goesOn) this.arrive(route, false);
    }
  }

  /** It cannot come nearer to another agent or a character than their sides allow. */
  private get stopDistance(): number {
    const { world, entity, store } = this;
    const [target, own] = [store.target[entity], store.stopDistance[entity]];
    if (target === NO_ENTITY) return own;
    const kind = [NavAgent, CharacterController].find((each) => world.has(target, each));
    const radius = kind && world.store(kind as typeof NavAgent).radius[target];
    return radius ? Math.max(own, store.radius[entity] + radius + ELBOW_ROOM / 2) : own;
  }

  /** Metres from the route's end at which it has arrived. */
  private reach({ isComplete, shortfall }: Route): number {
    return Math.max(NEAR_ENOUGH, isComplete ? this.stopDistance - shortfall : 0.1);
  }

  private isFor(route: Route): boolean {
    return gapBetween(route.goal, this.goal) < 1e-3;
  }

  private isSpent({ isLastStretch, crossing }: Route): boolean {
    const { seat } = this;
    if (!seat.isOnCourse) return true;
    return !isLastStretch && !crossing && seat.polygonsAhead.length < LAST_POLYGONS;
  }

  private watchTarget(): void {
    const { world, entity, store, atlas } = this;
    const now = getWorldPosition(world, store.target[entity]);
    const distance = gapBetween(atlas.fromWorld(now), this.seat.position);
    const moved = gapBetween(now, store.goal.subarray(entity * 3));
    const hasMoved = moved > Math.max(TARGET_SLACK, distance * TARGET_SLACK_SHARE);
    if (store.status[entity] === "arrived") {
      const isLeftBehind = distance > this.stopDistance + TARGET_SLACK;
      if (!isLeftBehind || !(hasMoved || this.wasDisplaced)) return;
      store.status[entity] = "moving";
    }
    if (hasMoved || !this.route) store.goal.set(now, entity * 3);
  }

  /** Walks back to its destination once those who pushed it off have gone by. */
  private keepPlace(): void {
    const { world, entity, store, seat } = this;
    if (this.isWalking || (world.time.stepCount + entity) % IDLE_LOOK !== 0) return;
    const isOff = levelGap(seat.position, this.goal) > this.stopDistance + store.radius[entity] / 2;
    if (!isOff) return;
    const isInTraffic = seat.neighbours.some((other) => store.status[other.entity] === "moving");
    if (this.wasJostled && !isInTraffic) this.urgency = "later";
    this.wasJostled = isInTraffic;
  }

  private report({ isComplete }: Route): void {
    const { entity, store } = this;
    const isNews = !isComplete && store.status[entity] !== "unreachable";
    if (isNews) this.news.push([GoalUnreachable, { entity }]);
    store.status[entity] = isComplete ? "moving" : "unreachable";
  }

  private arrive({ isComplete }: Route, isRightThere: boolean): void {
    const { entity, store } = this;
    this.stop();
    if (!isComplete) return;
    this.route = undefined;
    if (store.status[entity] === "arrived") return;
    store.status[entity] = "arrived";
    if (store.target[entity] === NO_ENTITY) {
      store.destination[entity] = null;
      this.holdsPlace = isRightThere;
    }
    this.news.push([AgentArrived, { entity }]);
  }

  private leap({ ref, end, hash }: Crossing, position: Vec3): void {
    const { world, entity, store, atlas } = this;
    const link = [...atlas.layout.links].find((each) => each.hash === hash)?.entity;
    const isThere = link && world.has(link, NavLink) && this.seat.crowd.mesh.searcher.isValid(ref);
    if (!isThere) {
      this.urgency = "soon";
      return;
    }
    const height = world.store(NavLink).jumpHeight[link];
    const [from, to] = [atlas.toWorld(position), atlas.toWorld(end)];
    store.jump[entity] = planJump(from, to, height, store.speed[entity]);
    this.news.push([LinkEntered, { entity, link }]);
  }

  private stop(): void {
    this.seat.halt();
    this.isWalking = false;
    this.urgency = undefined;
    this.pusher.reset();
  }
}
