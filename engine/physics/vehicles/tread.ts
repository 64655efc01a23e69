import { vec3n } from "wgpu-matrix";
import type { Vector } from "../../math/rotations.ts";
import type { Vec3 } from "../../math/types.ts";
import type { Body } from "../body.ts";
import type { Owner } from "../owner.ts";
import { Piece } from "../piece.ts";
import { fromVector, toVector } from "../rapier.ts";

/** A Collider's default, on which a tyre has just its `grip`. */
const USUAL_FRICTION = 0.5;
/** Metres a second squared. A wheel would otherwise shoot a pebble through the floor. */
const HARDEST_PRESS = 500;

/** Where a wheel meets the ground, in world space. */
export class Tread {
  /** The ground's body, if that is dynamic. */
  readonly loose: Body | undefined;
  readonly isPlatform: boolean;
  /** The ground's, at `point`. */
  readonly velocity: Vec3;

  constructor(
    private readonly ground: Owner,
    readonly point: Vec3,
    readonly normal: Vec3,
    /** Metres from the top of the wheel's travel down to its centre. */
    readonly drop: number,
    /** Newtons. */
    readonly load: number,
    /** Rapier's rays do not see this ground yet, as it has come since their last step. */
    readonly isFresh: boolean,
  ) {
    const body = ground.handle.parent();
    this.loose = ground instanceof Piece && body?.isDynamic() ? ground.body : undefined;
    this.isPlatform = body?.isKinematic() ?? false;
    this.velocity = body ? fromVector(body.velocityAtPoint(toVector(point))) : [0, 0, 0];
  }

  /** What a tyre's grip is multiplied by. */
  get friction(): number {
    return this.ground.handle.friction() / USUAL_FRICTION;
  }

  get groundMass(): number {
    return this.loose?.handle.mass() ?? Infinity;
  }

  /** Gives a dynamic body the opposite of the `support` that it gives the wheel, as Rapier does not. */
  press(support: Vector, wakes: boolean): void {
    const { loose } = this;
    if (!loose) return;
    const force = vec3n.negate(vec3n.truncate(support, this.groundMass * HARDEST_PRESS)) as Vec3;
    const arm = vec3n.subtract(this.point, fromVector(loose.handle.worldCom()));
    if (wakes) loose.wake();
    loose.push(force, vec3n.cross(arm, force) as Vec3, false);
  }
}
