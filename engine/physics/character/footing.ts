import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Finder } from "../finder.ts";
import { type Capsule, SKIN } from "./capsule.ts";
import {
  type Contact,
  clip,
  type Footwork,
  isGentle,
  level,
  SHEER,
  type Slider,
} from "./slider.ts";

/** How far past an edge the surface on top of it is looked for. */
const LEDGE_PROBE = 0.03;
/** How far it is let slide down steep ground, to see whether that holds it. */
const SAG = 0.05;

export interface Tread extends Footwork {
  readonly stepHeight: number;
}

/** Judges what a capsule can stand on. */
export class Footing {
  constructor(
    private readonly finder: Finder,
    private readonly capsule: Capsule,
    private readonly slider: Slider,
  ) {}

  /** A cast is out by millimetres, which would show as trembling. On a face, a ray is exact. */
  restOn({ position, normal }: Contact): Vec3 {
    const { radius, reach } = this.capsule;
    const heel = vec3n.add(position, [0, radius - reach, 0]) as Vec3;
    const face = this.finder.castRay(
      heel,
      vec3n.negate(normal) as Vec3,
      radius + SKIN * 2,
      this.slider.filter,
    );
    if (!face || face.normal[1] < SHEER || vec3n.dot(face.normal, normal) < 0.999) return position;
    const clearance = face.distance * vec3n.dot(face.normal, normal) - radius;
    const rise = (SKIN - clearance) / face.normal[1];
    return Math.abs(rise) < SKIN * 2 ? [position[0], position[1] + rise, position[2]] : position;
  }

  /** A gentle slope; the edge of one, at most a step above the ground at `from`; or a trench. */
  isFooting(contact: Contact, tread: Tread, from: Vec3): boolean {
    if (isGentle(contact, tread)) return true;
    return (tread.isWalking && this.isStep(contact, tread, from)) || this.isWedged(contact, tread);
  }

  /** Whether steep faces hold it up between them, so that it has no steep way down. */
  isWedged({ position: start }: Contact, { maxSlope }: Tread): boolean {
    const { walls } = this.slider.slide(start, [0, -SAG, 0], { isWalking: false, maxSlope });
    const normals = walls.map(({ normal }) => normal);
    const isBlocked = (way: Vec3): boolean =>
      normals.some((normal) => vec3n.dot(way, normal) < -SHEER);
    // It could slide down a face, or down the crease between two.
    const ways = normals.flatMap((a) => [
      clip([0, -1, 0], a),
      ...normals.filter((b) => vec3n.dot(a, b) < 0.99).map((b) => vec3n.cross(a, b) as Vec3),
    ]);
    const isSteep = (way: Vec3): boolean => way[1] < -Math.sin(maxSlope) * 0.99;
    const units = ways.map((way) => vec3n.normalize(way) as Vec3);
    const isTrench = normals.some((normal) => vec3n.dot(normal, normals[0]) < 0.99);
    return isTrench && !units.some((way) => isSteep(way) && !isBlocked(way));
  }

  isStep(contact: Contact, tread: Tread, from: Vec3): boolean {
    const top = this.topOf(contact, tread);
    return top !== undefined && top - this.groundHeight(from, tread) <= tread.stepHeight + SKIN;
  }

  /** Of what the capsule stands on, and not of a wall or a ledge that it only leans against. */
  private groundHeight(centre: Vec3, tread: Tread): number {
    const contact = this.slider.castDown(centre, SKIN * 4);
    if (contact && isGentle(contact, tread)) return contact.point[1];
    // A ray, since the normal of a cast that begins on the floor is not to be trusted.
    const floor = this.slider.rayDown(centre, this.capsule.halfHeight + SKIN * 5);
    if (floor) return centre[1] - floor.distance;
    return (contact && this.topOf(contact, tread)) ?? centre[1] - this.capsule.halfHeight - SKIN;
  }

  /** The height of the gentle slope that the contact is on or at the edge of, if there is one. */
  private topOf(contact: Contact, tread: Tread): number | undefined {
    const { normal, point } = contact;
    if (isGentle(contact, tread)) return point[1];
    if (normal[1] < SHEER) return undefined;
    const above = vec3n.addScaled(
      [point[0], point[1] + this.capsule.radius / 2, point[2]],
      level(normal),
      -LEDGE_PROBE,
    ) as Vec3;
    const top = this.slider.rayDown(above, this.capsule.radius);
    // A ray that begins inside a steep face has found no top, whatever its normal says.
    if (!top?.distance || top.normal[1] < Math.cos(tread.maxSlope)) return undefined;
    return above[1] - top.distance;
  }
}
