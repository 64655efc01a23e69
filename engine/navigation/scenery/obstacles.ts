import { mat4, vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Bounds } from "../../math/bounds.ts";
import type { Numbers, Vec2, Vec3 } from "../../math/types.ts";
import type { Owner } from "../../physics/owner.ts";
import { familyOf, meshOf } from "../../physics/shapes/sources.ts";
import {
  boxTriangles,
  cylinderTriangles,
  transformPoints,
} from "../../physics/shapes/triangles.ts";
import { reportFault } from "../../transform/faults.ts";
import { holdersOf, NavObstacle } from "../components.ts";
import { boundsOfPoints, convexHull } from "../geometry.ts";
import { hashOfLengths } from "../hash.ts";
import { surfacesOf } from "./collider-triangles.ts";
import { isElsewhere, placingOf } from "./placing.ts";

/** An upright prism that blocks the way, or makes it dearer. */
export interface Outline {
  /** X and Z. */
  readonly corners: readonly Vec2[];
  readonly bounds: Bounds;
  readonly cost: number;
  readonly hash: number;
}

interface Sighting {
  readonly placing: Float32Array;
  /** Its fields, and the colliders or meshes that it fits. */
  readonly makings: readonly unknown[];
  readonly isMoving: boolean;
  readonly outlines: readonly Outline[];
}

/** Metres between two looks, beyond which an obstacle was put somewhere and did not travel. */
const LONGEST_MOVE = 3;
/** How many times its latest move an obstacle clears ahead, so that it runs nobody over. */
const LEAD = 1.5;

function outlineOf(points: Numbers, lead: Vec3, cost: number): Outline {
  const seen: Vec2[] = [];
  for (let at = 0; at < points.length; at += 3) seen.push([points[at], points[at + 2]]);
  const here = convexHull(seen);
  const corners = convexHull([...here, ...here.map(([x, z]): Vec2 => [x + lead[0], z + lead[2]])]);
  const { min, max } = boundsOfPoints(points);
  const bounds = boundsOfPoints([...min, ...max, ...vec3n.add(min, lead), ...vec3n.add(max, lead)]);
  const hash = hashOfLengths([...corners.flat(), min[1], max[1], 100 / cost]);
  return { corners, bounds, cost, hash };
}

/** The outlines of a world's `NavObstacle`s. */
export class Obstacles {
  /** A new set whenever any of them changes. */
  outlines: ReadonlySet<Outline> = new Set();
  private sightings = new Map<Entity, Sighting>();

  constructor(
    private readonly world: World,
    private readonly origin: Vec3,
  ) {}

  /** `moves` says what to do about those that have moved: nothing, follow them, or look ahead too. */
  survey(parts: ReadonlyMap<Entity, Owner[]>, moves: "ignore" | "follow" | "lead"): void {
    const { world, origin, sightings: before } = this;
    this.sightings = new Map();
    for (const entity of holdersOf(world, NavObstacle)) {
      const [known, colliders] = [before.get(entity), parts.get(entity) ?? []];
      const makings = this.makingsOf(entity, colliders);
      const placing = placingOf(world, entity, origin);
      const isAlike =
        known?.makings.length === makings.length &&
        makings.every((each, at) => each === known.makings[at]);
      const isStill = known && !isElsewhere(placing, known.placing);
      if (isAlike && (moves === "ignore" || (isStill && !(known.isMoving && moves === "lead")))) {
        this.sightings.set(entity, known);
        continue;
      }
      const move =
        known && !isStill && moves === "lead" ? shiftOf(known.placing, placing) : undefined;
      const outlines = this.trace(entity, colliders, placing, move ?? [0, 0, 0]);
      this.sightings.set(entity, { placing, makings, isMoving: move !== undefined, outlines });
    }
    const outlines = new Set([...this.sightings.values()].flatMap((each) => each.outlines));
    if (outlines.symmetricDifference(this.outlines).size > 0) this.outlines = outlines;
  }

  private makingsOf(entity: Entity, colliders: readonly Owner[]): unknown[] {
    const { world } = this;
    const fields = JSON.stringify(world.get(entity, NavObstacle));
    if (colliders.length > 0) return [fields, ...colliders];
    return [fields, ...familyOf(world, entity).map((member) => meshOf(world, member))];
  }

  private trace(entity: Entity, colliders: Owner[], placing: Float32Array, move: Vec3): Outline[] {
    const { world } = this;
    const { cost, offset } = world.get(entity, NavObstacle);
    const shift = mat4.translation(vec3n.transformMat4Upper3x3(offset, placing));
    const clouds = this.cloudsOf(entity, colliders, placing);
    const shifted = clouds.map((points) => transformPoints(points, shift));
    if (cost >= 1 && shifted.every((points) => points.every(Number.isFinite))) {
      return shifted.map((points) => outlineOf(points, vec3n.scale(move, LEAD) as Vec3, cost));
    }
    const problem = "its size, offset and Transform must be finite, and its cost at least 1.";
    reportFault(world, entity, "NavObstacle", problem);
    return [];
  }

  /** The points of each of its convex parts. */
  private cloudsOf(entity: Entity, colliders: Owner[], placing: Float32Array): Float32Array[] {
    const { world, origin } = this;
    const { shape, size } = world.get(entity, NavObstacle);
    const isFitted = size.every((side) => side === 0);
    if (isFitted && colliders.length > 0) {
      const surfaces = colliders.flatMap(({ handle, reach }) => surfacesOf(handle, reach, origin));
      return surfaces.map(({ positions }) => positions);
    }
    const drawn = (isFitted ? familyOf(world, entity) : []).flatMap((member) => {
      const mesh = meshOf(world, member);
      if (!mesh?.triangleCount) return [];
      return [transformPoints(mesh.positions, placingOf(world, member, origin))];
    });
    if (drawn.length > 0) return drawn;
    const unit = shape === "box" ? boxTriangles([0.5, 0.5, 0.5]) : cylinderTriangles(0.5, 0.5, 0);
    return [transformPoints(unit.positions, isFitted ? placing : mat4.scale(placing, size))];
  }
}

/** Level, and nothing for a teleport. */
function shiftOf(from: Float32Array, to: Float32Array): Vec3 | undefined {
  const shift: Vec3 = [to[12] - from[12], 0, to[14] - from[14]];
  return vec3n.length(shift) <= LONGEST_MOVE ? shift : undefined;
}
