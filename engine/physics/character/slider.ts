import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Filter, Finder, Found } from "../finder.ts";
import type { Owner } from "../owner.ts";
import { type Capsule, SKIN } from "./capsule.ts";

/** A normal that points up by less than this is a wall's. */
export const SHEER = 0.05;
const MOST_SLIDES = 5;

export interface Footwork {
  /** It was on the ground, and is not leaving it. */
  readonly isWalking: boolean;
  readonly maxSlope: number;
}

export interface Contact extends Found {
  /** Of the capsule's centre, as it meets. */
  readonly position: Vec3;
}

export interface Slide {
  readonly position: Vec3;
  /** What stopped it that it cannot stand on. */
  readonly walls: Contact[];
}

export const level = ([x, , z]: Vec3): Vec3 => vec3n.normalize([x, 0, z]) as Vec3;
export const clip = (vector: Vec3, normal: Vec3): Vec3 =>
  vec3n.addScaled(vector, normal, -Math.min(0, vec3n.dot(vector, normal))) as Vec3;
export const isGentle = ({ normal }: Found, { maxSlope }: Footwork): boolean =>
  normal[1] >= Math.cos(maxSlope);

/** Moves a capsule by shape casts, and slides it along what it meets. */
export class Slider {
  readonly filter: Filter;
  /** What it passes through for now, beside what it carries. */
  passes: (other: Owner) => boolean = () => false;

  constructor(
    private readonly finder: Finder,
    private readonly capsule: Capsule,
  ) {
    const { groups, accepts } = capsule.solids;
    this.filter = { groups, accepts: (other) => !this.passes(other) && accepts(other) };
  }

  cast(from: Vec3, travel: Vec3): Contact | undefined {
    const hit = this.finder.castShape(this.capsule.probeAt(from), travel, 1, SKIN, this.filter);
    return hit && { ...hit, position: vec3n.addScaled(from, travel, hit.distance) as Vec3 };
  }

  /** A wall that the capsule only brushes does not hide the ground. */
  castDown(from: Vec3, depth: number): Contact | undefined {
    let contact = this.cast(from, [0, -depth, 0]);
    const clear: Vec3 = [...from];
    for (let walls = 0; contact && contact.normal[1] < SHEER && walls < 2; walls++) {
      vec3n.addScaled(clear, level(contact.normal), SKIN / 4, clear);
      contact = this.cast(clear, [0, -depth, 0]);
    }
    return contact && { ...contact, position: [from[0], contact.position[1], from[2]] };
  }

  rayDown(from: Vec3, depth: number): Found | undefined {
    return this.finder.castRay(from, [0, -1, 0], depth, this.filter);
  }

  slide(start: Vec3, travel: Vec3, { isWalking, maxSlope }: Footwork): Slide {
    const walls: Contact[] = [];
    let position = start;
    let left = travel;
    let previous: Vec3 | undefined;
    for (let slides = 0; slides < MOST_SLIDES && vec3n.length(left) > 1e-5; slides++) {
      const contact = this.cast(position, left);
      if (!contact) return { position: vec3n.add(position, left) as Vec3, walls };
      left = vec3n.subtract(vec3n.add(position, left), contact.position) as Vec3;
      let { normal } = contact;
      // The nudge keeps the next cast from meeting the same surface at once.
      position = vec3n.addScaled(contact.position, normal, 1e-4) as Vec3;
      if (normal[1] >= Math.cos(maxSlope)) {
        // Straight up, so that a slope neither slows it nor turns it aside.
        left = [
          left[0],
          Math.max(left[1], -(left[0] * normal[0] + left[2] * normal[2]) / normal[1]),
          left[2],
        ];
        continue;
      }
      walls.push(contact);
      // What is too steep to walk on is no ramp either.
      if (isWalking || (normal[1] > 0 && clip(left, normal)[1] > Math.max(0, left[1])))
        normal = level(normal);
      left = clip(left, normal);
      if (previous && vec3n.dot(left, previous) < 0) {
        const crease = vec3n.normalize(vec3n.cross(previous, normal));
        left = vec3n.scale(crease, vec3n.dot(left, crease)) as Vec3;
      }
      previous = normal;
    }
    return { position, walls };
  }
}
