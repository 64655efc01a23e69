import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Owner } from "../owner.ts";
import { Piece } from "../piece.ts";
import { fromVector, toVector } from "../rapier.ts";

/** A Collider's default, on which a tyre has just its `grip`. */
const USUAL_FRICTION = 0.5;
/** Metres a second squared. A wheel would otherwise shoot a pebble through the floor. */
const HARDEST_PRESS = 500;

/** Where a wheel meets the ground, in world space. */
export class Tread {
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
  ) {}

  /** What a tyre's grip is multiplied by. */
  get friction(): number {
    return this.ground.handle.friction() / USUAL_FRICTION;
  }

  get velocity(): Vec3 {
    const body = this.ground.handle.parent();
    return body ? fromVector(body.velocityAtPoint(toVector(this.point))) : [0, 0, 0];
  }

  /** Rapier allows for the motion of a dynamic body under a tyre, but not that of a platform. */
  get isPlatform(): boolean {
    return this.ground.handle.parent()?.isKinematic() ?? false;
  }

  /** Has a dynamic body bear the wheel, which Rapier does not. */
  press(load: number, wakes: boolean): void {
    const body = this.ground instanceof Piece ? this.ground.body : undefined;
    if (!body?.handle.isDynamic()) return;
    const force = vec3n.scale(this.normal, -Math.min(load, body.handle.mass() * HARDEST_PRESS));
    const arm = vec3n.subtract(this.point, fromVector(body.handle.worldCom()));
    body.push(force as Vec3, vec3n.cross(arm, force) as Vec3, wakes);
  }
}
