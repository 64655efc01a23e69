import type { Random } from "../../math/random.ts";
import type { Vec3 } from "../../math/types.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import { lendPathBuffer } from "../private-fields.ts";
import { type Holdings, type Recast, recast, wordsIn } from "../recast.ts";
import { COSTLY, LINK, PLAIN, setFilter } from "./areas.ts";
import type { Recipe } from "./recipe.ts";

/** A point on the mesh, and Detour's number for the polygon that it is in. */
export interface Spot {
  readonly ref: number;
  readonly point: Vec3;
}

/** The polygons to cross, and where that leads. */
export interface Way {
  readonly polygons: Uint32Array;
  readonly end: Vec3;
  /** Whether it gets to the goal. Otherwise it ends as near as one can get. */
  readonly isComplete: boolean;
}

/** A link, in the direction in which a way takes it. */
export interface Crossing {
  readonly ref: number;
  readonly start: Vec3;
  readonly end: Vec3;
  readonly hash: number;
}

/** Detour can count no more. */
const MOST_VISITED = 65_535;
const LONGEST_WAY = 8192;
const LONGEST_SIGHT = 512;
/** Metres within which the mesh is looked for, from a goal that is off it. */
export const FARTHEST_GOAL = 256;
/** Metres within which it is looked for from an agent, or from the start of a path. */
export const MESH_REACH = 4;
/** Metres from the origin. Detour's tile numbers overflow far beyond it. */
const FARTHEST_POINT = 1e7;
const RANDOM_TRIES = 48;

const toVec3 = ({ x, y, z }: Recast.Vec3): Vec3 => [x, y, z];

/** Detour's questions about one mesh. */
export class Searcher {
  private readonly query: Recast.NavMeshQuery;
  private readonly filters: Record<"plain" | "ground" | "all", Recast.dtQueryFilter>;
  private readonly hit: Recast.dtRaycastHit;
  private readonly crossed: Recast.UnsignedIntArray;
  private readonly polygons: Recast.UnsignedIntArray;
  private readonly refs: Recast.UnsignedIntArray;
  private readonly points: Recast.FloatArray;
  private readonly marks: Recast.UnsignedCharArray;
  private readonly ref: Recast.UnsignedIntRef;
  private readonly flags: Recast.UnsignedShortRef;
  private readonly count: Recast.IntRef;
  private readonly isOver: Recast.BoolRef;
  private readonly point: Recast.Vec3;
  private readonly otherPoint: Recast.Vec3;

  constructor(
    private readonly mesh: Recast.NavMesh,
    private readonly recipe: Recipe,
    holdings: Holdings,
  ) {
    const { Module } = recast;
    this.query = holdings.hold(new Module.NavMeshQuery());
    holdings.hold(this.query, (query) => query.destroy());
    this.query.init(mesh, MOST_VISITED);
    const filter = (flags: number) => setFilter(holdings.hold(new Module.dtQueryFilter()), flags);
    this.filters = {
      plain: filter(PLAIN),
      ground: filter(PLAIN | COSTLY),
      all: filter(PLAIN | COSTLY | LINK),
    };
    this.hit = holdings.hold(new Module.dtRaycastHit());
    this.crossed = holdings.sized(new Module.UnsignedIntArray(), LONGEST_SIGHT);
    lendPathBuffer(this.hit, this.crossed);
    this.polygons = holdings.hold(new Module.UnsignedIntArray());
    this.refs = holdings.sized(new Module.UnsignedIntArray(), LONGEST_WAY);
    this.points = holdings.sized(new Module.FloatArray(), LONGEST_WAY * 3);
    this.marks = holdings.sized(new Module.UnsignedCharArray(), LONGEST_WAY);
    this.ref = holdings.hold(new Module.UnsignedIntRef());
    this.flags = holdings.hold(new Module.UnsignedShortRef());
    this.count = holdings.hold(new Module.IntRef());
    this.isOver = holdings.hold(new Module.BoolRef());
    this.point = holdings.hold(new Module.Vec3());
    this.otherPoint = holdings.hold(new Module.Vec3());
  }

  /** The nearest spot within `reach`. It looks close by first, as that is much quicker. */
  nearest(to: Vec3, reach: number): Spot | undefined {
    if (!to.every((part) => Math.abs(part) < FARTHEST_POINT)) return undefined;
    const { query, filters, ref, point, isOver } = this;
    for (let half = this.recipe.margin; ; half *= 3) {
      const side = Math.min(half, reach);
      ref.value = 0;
      query.findNearestPoly(to, [side, side, side], filters.ground, ref, point, isOver);
      const spot = ref.value ? { ref: ref.value, point: toVec3(point) } : undefined;
      if (spot && gapBetween(spot.point, to) <= side + 1e-4) return spot;
      if (side === reach) return undefined;
    }
  }

  /** `slack` is how far short of the goal it may end, and still be complete. */
  findWay(from: Spot, goal: Vec3, slack: number): Way {
    const { query, polygons: found, recipe } = this;
    const to = this.nearest(goal, FARTHEST_GOAL);
    if (!to) return { polygons: Uint32Array.of(from.ref), end: from.point, isComplete: false };
    const { all } = this.filters;
    const status = query.findPath(from.ref, to.ref, from.point, to.point, all, found, LONGEST_WAY);
    const hasFailed = recast.Detour.statusFailed(status) || found.size === 0;
    let polygons = hasFailed ? Uint32Array.of(from.ref) : wordsIn(found).slice();
    // A way that falls short may end on a link, where nobody can stand.
    if (this.isLink(polygons[polygons.length - 1])) polygons = polygons.subarray(0, -1);
    const last = polygons[polygons.length - 1];
    const end = last === to.ref ? to.point : this.closestIn(last, goal);
    // The mesh stops short of walls, so a goal by a wall is off it. One beyond a fence is on it.
    const margin = last === to.ref ? recipe.margin : 0;
    const isLevel = Math.abs(end[1] - goal[1]) <= (last === to.ref ? recipe.height : 0) + slack;
    return { polygons, end, isComplete: isLevel && levelGap(end, goal) <= margin + slack };
  }

  closestIn(ref: number, to: Vec3): Vec3 {
    this.query.closestPointOnPoly(ref, to, this.point, this.isOver);
    return toVec3(this.point);
  }

  isLink(ref: number): boolean {
    this.mesh.getPolyFlags(ref, this.flags);
    return this.flags.value === LINK;
  }

  /** False once its tile has been built again. */
  isValid(ref: number): boolean {
    return this.mesh.isValidPolyRef(ref);
  }

  /** The link `ref`, as it is entered from the polygon `before`. */
  crossing(before: number, ref: number): Crossing {
    const { mesh, point, otherPoint } = this;
    mesh.getOffMeshConnectionPolyEndPoints(before, ref, point, otherPoint);
    const hash = mesh.getOffMeshConnectionByRef(ref).userId >>> 0;
    return { ref, start: toVec3(point), end: toVec3(otherPoint), hash };
  }

  /** Whether one can walk straight from one to the other, over those kinds of ground. */
  isClear(from: Spot, to: Spot, over: "plain" | "ground"): boolean {
    const { hit } = this;
    // Corners of the mesh lie on several polygons, so the ray begins and ends a little inside.
    const inward = (a: Vec3, b: Vec3): Vec3 => {
      const share = Math.min(0.5, 0.01 / levelGap(a, b));
      return a.map((part, axis) => part + (b[axis] - part) * share) as Vec3;
    };
    const start = this.nearest(inward(from.point, to.point), this.recipe.margin) ?? from;
    const end = inward(to.point, from.point);
    this.query.raycast(start.ref, start.point, end, this.filters[over], 0, hit, 0);
    if (hit.t < 1 || hit.pathCount === 0) return false;
    // The ray is level, and may have ended on another storey.
    const reached = this.closestIn(wordsIn(this.crossed)[hit.pathCount - 1], end);
    return Math.abs(reached[1] - to.point[1]) < this.recipe.height / 2;
  }

  /** The way's corners, from start to end. Each link gives two. */
  cornersOf(from: Spot, { polygons, end }: Way): Vec3[] {
    const { query, polygons: given, points, marks, refs, count } = this;
    given.resize(polygons.length);
    wordsIn(given).set(polygons);
    query.findStraightPath(from.point, end, given, points, marks, refs, count, LONGEST_WAY, 0);
    const spots = Array.from(wordsIn(refs, count.value), (ref, at): Spot => {
      const point = [0, 1, 2].map((axis) => points.get(at * 3 + axis)) as Vec3;
      return { ref: ref || polygons[polygons.length - 1], point };
    });
    return this.straighten(spots).map(({ point }) => point);
  }

  /** A random point within `radius`, level, that can be walked to without going farther out. */
  randomAround(centre: Spot, radius: number, random: Random): Vec3 {
    const near = this.polygonsAround(centre, radius);
    const [x, y, z] = centre.point;
    let fallback = centre.point;
    for (let tries = 0; tries < RANDOM_TRIES; tries++) {
      const [angle, out] = [random.range(0, 2 * Math.PI), radius * Math.sqrt(random.next())];
      const drawn: Vec3 = [x + Math.cos(angle) * out, y, z + Math.sin(angle) * out];
      const closest = near.map((ref) => this.closestIn(ref, drawn));
      const storeys = closest.filter((point) => levelGap(point, drawn) < 1e-3);
      if (storeys.length > 0) return random.pick(storeys);
      const edge = random.pick(closest);
      if (levelGap(edge, centre.point) <= radius) fallback = edge;
    }
    return fallback;
  }

  private polygonsAround({ ref, point }: Spot, radius: number): number[] {
    const { query, refs, polygons: parents, points: costs, count } = this;
    const { ground } = this.filters;
    parents.resize(LONGEST_WAY);
    query.findPolysAroundCircle(
      ref,
      point,
      radius,
      ground,
      refs,
      parents,
      costs,
      count,
      LONGEST_WAY,
    );
    return count.value > 0 ? Array.from(wordsIn(refs, count.value)) : [ref];
  }

  /** Detour measures between the middles of edges, so its ways bend at tiles' corners for nothing. */
  private straighten(spots: readonly Spot[]): Spot[] {
    const kept = spots.slice(0, 1);
    for (let at = 1; at < spots.length; at++) {
      const [before, here, next] = [kept[kept.length - 1], spots[at], spots[at + 1]];
      const isOfLink = this.isLink(before.ref) || this.isLink(here.ref);
      if (!next || isOfLink || !this.isNeedless(before, here, next)) kept.push(here);
    }
    return kept;
  }

  private isNeedless(before: Spot, here: Spot, next: Spot): boolean {
    const through = gapBetween(before.point, here.point) + gapBetween(here.point, next.point);
    // A ray along a tile's side may miss every polygon.
    const isInLine = through - gapBetween(before.point, next.point) < 1e-6;
    return isInLine || this.isClear(before, next, "plain");
  }
}
