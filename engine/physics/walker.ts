// Moves a capsule by shape casts: slide along what is met, try a step up, and keep to the ground.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../math/types.ts";
import { fromVector, type Rapier, rapier, toVector } from "./rapier.ts";

/** The gap that is kept around the capsule. */
export const SKIN = 0.015;
/** A normal that points up by less than this is a wall's. */
const SHEER = 0.05;
const MOST_SLIDES = 5;
const UPRIGHT = { x: 0, y: 0, z: 0, w: 1 };
/** How far past an edge the surface on top of it is looked for. */
const LEDGE_PROBE = 0.03;
/** In newtons a kilogram: a character pushes with this share of its weight, and no harder. */
const PUSH = 6;

export interface Wish {
  /** Of the capsule's centre. */
  readonly start: Vec3;
  readonly travel: Vec3;
  readonly velocity: Vec3;
  /** It was on the ground, and is not leaving it. */
  readonly isWalking: boolean;
  readonly stepHeight: number;
  readonly maxSlope: number;
  readonly mass: number;
  readonly delta: number;
}

export interface Stride {
  readonly end: Vec3;
  /** The part of the way that was not a ride on a platform. */
  readonly walked: Vec3;
  readonly velocity: Vec3;
  readonly isGrounded: boolean;
}

/** How a collider is related to the character in the hierarchy. */
export interface Family {
  /** It is on the character or under it. */
  isCarried(collider: Rapier.Collider): boolean;
  /** Its body is above the character, which therefore moves with it already. */
  isCarrier(collider: Rapier.Collider): boolean;
}

interface Contact {
  readonly position: Vec3;
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly collider: Rapier.Collider;
}

interface Slide {
  readonly position: Vec3;
  /** What stopped it that it cannot stand on. */
  readonly walls: Contact[];
}

type Filter = [
  flags: Rapier.QueryFilterFlags,
  groups: number,
  excluded: Rapier.Collider,
  excludedBody?: undefined,
  accepts?: (collider: Rapier.Collider) => boolean,
];

const level = ([x, , z]: Vec3): Vec3 => vec3n.normalize([x, 0, z]) as Vec3;
const clip = (vector: Vec3, normal: Vec3): Vec3 =>
  vec3n.addScaled(vector, normal, -Math.min(0, vec3n.dot(vector, normal))) as Vec3;
const isGentle = ({ normal }: Contact, { maxSlope }: Wish): boolean =>
  normal[1] >= Math.cos(maxSlope);

export class Walker {
  constructor(
    private readonly scene: Rapier.World,
    private readonly own: Rapier.Collider,
    private readonly halfHeight: number,
    private readonly radius: number,
    private readonly family: Family,
  ) {}

  walk(wish: Wish): Stride {
    const { travel, isWalking, stepHeight } = wish;
    const start = this.ride(this.escape(wish.start), wish);
    let slide = this.slide(start, travel, wish);
    if (isWalking && slide.walls.length > 0) slide = this.stepUp(start, slide, wish) ?? slide;

    const drop = isWalking
      ? Math.max(stepHeight, Math.hypot(travel[0], travel[2]) * Math.tan(wish.maxSlope))
      : 0;
    const below = travel[1] <= 0 ? this.castDown(slide.position, drop + SKIN) : undefined;
    const isGrounded = below !== undefined && this.isFooting(below, wish, start);
    const end = isGrounded ? below.position : slide.position;

    let { velocity } = wish;
    for (const wall of slide.walls) {
      const isCeiling = wall.normal[1] < -0.5;
      if (!this.push(wall, wish))
        velocity = clip(velocity, isWalking && !isCeiling ? level(wall.normal) : wall.normal);
    }
    velocity = [
      velocity[0],
      isGrounded ? 0 : Math.min(velocity[1], Math.max(0, wish.velocity[1])),
      velocity[2],
    ];
    return { end, walked: vec3n.subtract(end, start) as Vec3, velocity, isGrounded };
  }

  private get filter(): Filter {
    return [rapier.QueryFilterFlags.EXCLUDE_SENSORS, this.own.collisionGroups(), this.own];
  }

  /** A predicate is a call out of Rapier for each candidate, so only a carried hit brings one in. */
  private pastCarried<Hit extends { collider: Rapier.Collider }>(
    query: (filter: Filter) => Hit | null,
  ): Hit | null {
    const { filter, family } = this;
    const hit = query(filter);
    if (!hit || !family.isCarried(hit.collider)) return hit;
    const [flags, groups, own] = filter;
    return query([flags, groups, own, undefined, (other) => !family.isCarried(other)]);
  }

  private cast(from: Vec3, travel: Vec3): Contact | undefined {
    const hit = this.pastCarried((filter) =>
      this.scene.castShape(
        toVector(from),
        UPRIGHT,
        toVector(travel),
        this.own.shape,
        SKIN,
        1,
        false,
        ...filter,
      ),
    );
    if (!hit) return undefined;
    const position = vec3n.addScaled(from, travel, hit.time_of_impact) as Vec3;
    return {
      position,
      point: fromVector(hit.witness1),
      normal: fromVector(hit.normal1),
      collider: hit.collider,
    };
  }

  /** A wall that the capsule only brushes does not hide the ground. */
  private castDown(from: Vec3, depth: number): Contact | undefined {
    let contact = this.cast(from, [0, -depth, 0]);
    const clear: Vec3 = [...from];
    for (let walls = 0; contact && contact.normal[1] < SHEER && walls < 2; walls++) {
      vec3n.addScaled(clear, level(contact.normal), SKIN / 4, clear);
      contact = this.cast(clear, [0, -depth, 0]);
    }
    return contact;
  }

  private rayDown(from: Vec3, depth: number): Rapier.RayColliderIntersection | null {
    const ray = new rapier.Ray(toVector(from), { x: 0, y: -1, z: 0 });
    return this.pastCarried((filter) =>
      this.scene.castRayAndGetNormal(ray, depth, true, ...filter),
    );
  }

  /** Out of whatever has moved into it, or that it was put in. */
  private escape(start: Vec3): Vec3 {
    const position: Vec3 = [...start];
    const { shape } = this.own;
    const overlapping: Rapier.Collider[] = [];
    this.scene.intersectionsWithShape(
      toVector(start),
      UPRIGHT,
      shape,
      (other) => overlapping.push(other) > 0,
      ...this.filter,
    );
    for (const other of overlapping) {
      if (other.parent()?.isDynamic() || this.family.isCarried(other)) continue;
      const contact = other.contactShape(shape, toVector(position), UPRIGHT, SKIN);
      if (contact)
        vec3n.addScaled(position, fromVector(contact.normal1), SKIN - contact.distance, position);
    }
    return position;
  }

  /** Along with a kinematic platform, by as much as that is about to move. */
  private ride(start: Vec3, wish: Wish): Vec3 {
    const ground = wish.isWalking ? this.castDown(start, SKIN * 4)?.collider : undefined;
    const body = ground?.parent();
    if (!ground || !body?.isKinematic() || this.family.isCarrier(ground)) return start;
    const [now, next] = [body.rotation(), body.nextRotation()];
    const offset = vec3n.subtract(start, fromVector(body.translation()));
    const local = vec3n.transformQuat(offset, [-now.x, -now.y, -now.z, now.w]);
    const carried = vec3n.add(
      vec3n.transformQuat(local, [next.x, next.y, next.z, next.w]),
      fromVector(body.nextTranslation()),
    );
    // Height is left to the ground check, which sees the platform where it is now.
    return this.slide(start, [carried[0] - start[0], 0, carried[2] - start[2]], wish).position;
  }

  private slide(start: Vec3, travel: Vec3, { isWalking, maxSlope }: Wish): Slide {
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

  /** The same move from a step higher, if that gets farther and ends on a footing. */
  private stepUp(start: Vec3, blocked: Slide, wish: Wish): Slide | undefined {
    const lift: Vec3 = [0, wish.stepHeight, 0];
    const raised = this.cast(start, lift)?.position ?? (vec3n.add(start, lift) as Vec3);
    const { position, walls } = this.slide(raised, wish.travel, wish);
    const landing = this.castDown(position, position[1] - start[1] + SKIN);
    const gain = vec3n.dot(vec3n.subtract(position, blocked.position), level(wish.travel));
    // Well over an edge the normal is as gentle as a slope's, so the height always counts here.
    if (!landing || gain < 1e-4 || !this.isStep(landing, wish, start)) return undefined;
    return { position: landing.position, walls };
  }

  /** A gentle slope; or the edge of one, unless that is more than a step above the ground at `from`. */
  private isFooting(contact: Contact, wish: Wish, from: Vec3): boolean {
    return isGentle(contact, wish) || (wish.isWalking && this.isStep(contact, wish, from));
  }

  private isStep(contact: Contact, wish: Wish, from: Vec3): boolean {
    const top = this.topOf(contact, wish);
    return top !== undefined && top - this.groundHeight(from, wish) <= wish.stepHeight + SKIN;
  }

  /** Of what the capsule stands on, and not of a wall or a ledge that it only leans against. */
  private groundHeight(centre: Vec3, wish: Wish): number {
    const contact = this.castDown(centre, SKIN * 4);
    if (contact && isGentle(contact, wish)) return contact.point[1];
    // A ray, since the normal of a cast that begins on the floor is not to be trusted.
    const floor = this.rayDown(centre, this.halfHeight + SKIN * 5);
    if (floor) return centre[1] - floor.timeOfImpact;
    return (contact && this.topOf(contact, wish)) ?? centre[1] - this.halfHeight - SKIN;
  }

  /** The height of the gentle slope that the contact is on or at the edge of, if there is one. */
  private topOf(contact: Contact, wish: Wish): number | undefined {
    const { normal, point } = contact;
    if (isGentle(contact, wish)) return point[1];
    if (normal[1] < SHEER) return undefined;
    const above = vec3n.addScaled(
      [point[0], point[1] + this.radius / 2, point[2]],
      level(normal),
      -LEDGE_PROBE,
    ) as Vec3;
    const top = this.rayDown(above, this.radius);
    // A ray that begins inside a steep face has found no top, whatever its normal says.
    if (!top?.timeOfImpact || top.normal.y < Math.cos(wish.maxSlope)) return undefined;
    return above[1] - top.timeOfImpact;
  }

  /** Brings a body that is in the way up to the character's speed. False if it is not dynamic. */
  private push({ collider, normal }: Contact, { velocity, mass, delta }: Wish): boolean {
    const body = collider.parent();
    if (!body?.isDynamic() || Math.abs(normal[1]) > 0.9) return false;
    const away = vec3n.negate(level(normal));
    const closing = vec3n.dot(vec3n.subtract(velocity, fromVector(body.linvel())), away);
    const impulse = Math.min(Math.max(0, closing) * body.mass(), mass * PUSH * delta);
    body.applyImpulse(toVector(vec3n.scale(away, impulse)), true);
    return true;
  }
}
