import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { groupsMeet } from "../components.ts";
import type { Finder } from "../finder.ts";
import { Piece } from "../piece.ts";
import { poseOf, type Rapier, toVector } from "../rapier.ts";
import { invertPose, type Pose, rotationOf } from "../world-pose.ts";

/** Metres that a piece may move before Rapier is asked again what is around it. */
const SLACK = 0.5;
/** Beyond this many moving pieces of scenery, asking Rapier is quicker than trying each. */
const MOST_RESTLESS = 12;
/** Steps after which scenery that has stopped counts as still. */
const CALM = 60;

/** The still scenery within `reach` of `centre`, as it was at one `version`. */
export interface Neighbourhood {
  readonly centre: Vec3;
  readonly reach: number;
  readonly version: number;
  readonly scenery: readonly Piece[];
}

/** From world space to a piece's own. */
interface Inward {
  readonly shift: Pose;
  readonly turn: number[];
}

const local = [0, 0, 0];

/** Finds the scenery near a moving piece. Asking Rapier for each body costs half as much as its step. */
export class Surroundings {
  private version = 0;
  private stepCount = 0;
  /** Scenery that has lately come or moved, and the step in which it last did. */
  private readonly restless = new Map<Piece, number>();
  private readonly inwards = new WeakMap<Piece, Inward>();

  constructor(
    private readonly scene: Rapier.World,
    private readonly finder: Finder,
  ) {}

  noteMoved(piece: Piece): void {
    if (piece.isLoose || piece.isTrigger) return;
    this.restless.set(piece, this.stepCount);
    this.inwards.delete(piece);
  }

  noteRemoved(piece: Piece): void {
    if (piece.isLoose || piece.isTrigger) return;
    this.restless.delete(piece);
    this.version++;
  }

  /** After each of Rapier's steps, when its tree has everything in place. */
  settle(): void {
    const { restless } = this;
    const isCrowded = restless.size > MOST_RESTLESS;
    this.stepCount++;
    for (const [piece, movedAt] of restless) {
      if (movedAt === this.stepCount - 1) this.inwards.delete(piece);
      if (!isCrowded && this.stepCount - movedAt < CALM) continue;
      restless.delete(piece);
      this.version++;
    }
  }

  /** The scenery whose box is within `range` of the ball around the piece, which is at `centre`. */
  sceneryNear(piece: Piece, centre: Vec3, range: number): Piece[] {
    const { restless } = this;
    const reach = piece.reach + range;
    const near: Piece[] = [];
    const isCrowded = restless.size > MOST_RESTLESS;
    for (const other of this.neighbourhoodOf(piece, centre, reach)) {
      if (!isCrowded && restless.has(other)) continue;
      if (this.isWithin(other, centre, reach)) near.push(other);
    }
    if (isCrowded || restless.size === 0) return near;
    for (const other of restless.keys()) {
      if (groupsMeet(piece.groups, other.groups) && this.isWithin(other, centre, reach))
        near.push(other);
    }
    return near;
  }

  /** Every solid piece that it may meet within `reach` of `centre`, by Rapier's tree. */
  ask({ body, groups }: Piece, centre: Vec3, reach: number): Piece[] {
    const near = new Set<Piece>();
    const half = toVector([reach, reach, reach]);
    this.scene.collidersWithAabbIntersectingAabb(toVector(centre), half, (collider) => {
      const other = collider && this.finder.ownerOf(collider);
      if (other instanceof Piece && other.body !== body && !other.isTrigger) near.add(other);
      return true;
    });
    return [...near].filter((other) => groupsMeet(groups, other.groups));
  }

  private neighbourhoodOf(piece: Piece, centre: Vec3, reach: number): readonly Piece[] {
    const { version } = this;
    const known = piece.neighbourhood;
    if (known?.version === version && vec3n.distance(centre, known.centre) + reach <= known.reach) {
      return known.scenery;
    }
    const scenery = this.ask(piece, centre, reach + SLACK).filter(({ isLoose }) => !isLoose);
    piece.neighbourhood = { centre: [...centre], reach: reach + SLACK, version, scenery };
    return scenery;
  }

  private isWithin(scenery: Piece, point: Vec3, reach: number): boolean {
    const { shift, turn } = this.inwardOf(scenery);
    const { min, max } = scenery.shape.bounds;
    vec3n.add(vec3n.transformQuat(point, turn, local), shift, local);
    let gapSq = 0;
    for (let axis = 0; axis < 3; axis++) {
      gapSq += Math.max(0, min[axis] - local[axis], local[axis] - max[axis]) ** 2;
    }
    return gapSq <= reach * reach;
  }

  private inwardOf(piece: Piece): Inward {
    let inward = this.inwards.get(piece);
    if (!inward) {
      const shift = invertPose(poseOf(piece.handle));
      inward = { shift, turn: rotationOf(shift) };
      this.inwards.set(piece, inward);
    }
    return inward;
  }
}
