import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { Vec3 } from "../../math/types.ts";
import type { Finder, Found } from "../finder.ts";
import type { Owner } from "../owner.ts";
import { fromVector, toVector } from "../rapier.ts";
import { type Capsule, SKIN } from "./capsule.ts";
import { areMerged, stepAside } from "./crowd.ts";
import { Footing, type Tread } from "./footing.ts";
import {
  type Contact,
  clip,
  type Footwork,
  isGentle,
  level,
  type Slide,
  Slider,
} from "./slider.ts";

/** How far below it a platform that it has leapt from is looked for. */
const LEAP_DEPTH = 8;
/** In newtons a kilogram: a character pushes with this share of its weight, and no harder. */
const PUSH = 6;
/** For a move that is not its own. */
const ADRIFT: Footwork = { isWalking: false, maxSlope: 0.85 };

export interface Wish extends Tread {
  /** Of the capsule's centre. */
  readonly start: Vec3;
  readonly travel: Vec3;
  readonly velocity: Vec3;
  readonly platformVelocity: Vec3;
  readonly mass: number;
  /** It has been hit, and is flying faster than it walks. */
  readonly isKnocked: boolean;
  /** Something pressed on it in this step. */
  readonly isShoved: boolean;
  readonly delta: number;
  /** Every character, and how it moved in its latest step. */
  readonly crowd: ReadonlyMap<Entity, { readonly capsule: Capsule; readonly pace: Vec3 }>;
}

export interface Stride {
  readonly end: Vec3;
  /** The part of the way that it made itself. */
  readonly walked: Vec3;
  readonly velocity: Vec3;
  readonly ground: Owner | undefined;
}

/** Takes a capsule through a step: out of what it is in, along walls, up steps and onto the ground. */
export class Walker {
  readonly slider: Slider;
  private readonly footing: Footing;

  constructor(
    private readonly finder: Finder,
    private readonly capsule: Capsule,
  ) {
    this.slider = new Slider(finder, capsule);
    this.footing = new Footing(finder, capsule, this.slider);
  }

  walk(wish: Wish): Stride {
    const { travel, isWalking, stepHeight } = wish;
    const { position: start, rams } = this.escape(wish);
    let slide = this.slider.slide(start, travel, wish);
    if (isWalking && slide.walls.length > 0) slide = this.stepUp(start, slide, wish) ?? slide;

    const drop = isWalking
      ? Math.max(stepHeight, Math.hypot(travel[0], travel[2]) * Math.tan(wish.maxSlope))
      : 0;
    const below = travel[1] <= 0 ? this.slider.castDown(slide.position, drop + SKIN) : undefined;
    const ground = below && this.footing.isFooting(below, wish, start) ? below : undefined;
    const stop = ground ? this.footing.restOn(ground) : slide.position;

    let { velocity } = wish;
    for (const wall of slide.walls) {
      if (!this.push(wall, wish)) velocity = this.stop(velocity, wall, wish);
    }
    const rise = ground ? 0 : Math.min(velocity[1], Math.max(0, wish.velocity[1]));
    return {
      // Left too soon, a ram would never meet it in Rapier, and so never slow down.
      end: wish.isShoved ? this.leave(rams, stop) : stop,
      walked: vec3n.subtract(stop, start) as Vec3,
      velocity: [velocity[0], rise, velocity[2]],
      ground: ground?.owner,
    };
  }

  /** A move that is not its own, and what is left of `velocity`. Only scenery stops it. */
  sweep(
    from: Vec3,
    shift: Vec3,
    velocity: Vec3,
    platform?: Owner,
  ): { position: Vec3; velocity: Vec3 } {
    this.slider.passes = (other) =>
      other.isCharacter || other.isLoose || other.entity === platform?.entity;
    const { position, walls } = this.slider.slide(from, shift, ADRIFT);
    return { position, velocity: walls.reduce((left, { normal }) => clip(left, normal), velocity) };
  }

  groundUnder(centre: Vec3): Found | undefined {
    this.slider.passes = (other) => other.isCharacter;
    return this.slider.rayDown(centre, LEAP_DEPTH);
  }

  /**
   * Out of whatever has moved into it, or that it was put in. The `rams` are heavy bodies that have
   * sunk into it: it keeps ahead of those by its own speed, and leaves them when it has walked.
   */
  private escape(wish: Wish): { position: Vec3; rams: Owner[] } {
    const { capsule, finder } = this;
    const { start, crowd, mass, delta } = wish;
    const probe = capsule.probeAt(start);
    const scenery: Owner[] = [];
    const rams: Owner[] = [];
    const others: Capsule[] = [];
    for (const other of finder.overlapping(probe, capsule.solids)) {
      const character = other.isCharacter && crowd.get(other.entity);
      if (character) others.push(character.capsule);
      else if (!other.isLoose) scenery.push(other);
      else if (mass > 0 && (other.handle.parent()?.mass() ?? 0) > mass) {
        const contact = finder.contact(other, probe, 0);
        (contact && isGentle(contact, wish) ? scenery : rams).push(other);
      }
    }
    let position = this.leave(scenery, start);
    if (others.length > 0) {
      this.slider.passes = (other) => other.isCharacter || rams.includes(other);
      position = this.slider.slide(position, stepAside(capsule, others, delta), wish).position;
    }
    const passed = [...rams, ...others.filter((other) => areMerged(capsule, other))];
    this.slider.passes = (other) => passed.includes(other);
    return { position, rams };
  }

  /** Out of these colliders by the shortest way, but through no scenery. */
  private leave(colliders: readonly Owner[], from: Vec3): Vec3 {
    if (colliders.length === 0) return from;
    let clear = from;
    for (const other of colliders) {
      const contact = this.finder.contact(other, this.capsule.probeAt(clear), SKIN);
      if (contact) clear = vec3n.addScaled(clear, contact.normal, SKIN - contact.distance) as Vec3;
    }
    this.slider.passes = (other) => other.isCharacter || other.isLoose || colliders.includes(other);
    return this.slider.slide(from, vec3n.subtract(clear, from) as Vec3, ADRIFT).position;
  }

  /** The same move from a step higher, if that gets farther and ends on a footing. */
  private stepUp(start: Vec3, blocked: Slide, wish: Wish): Slide | undefined {
    const lift: Vec3 = [0, wish.stepHeight, 0];
    const raised = this.slider.cast(start, lift)?.position ?? (vec3n.add(start, lift) as Vec3);
    const { position, walls } = this.slider.slide(raised, wish.travel, wish);
    const landing = this.slider.castDown(position, position[1] - start[1] + SKIN);
    const gain = vec3n.dot(vec3n.subtract(position, blocked.position), level(wish.travel));
    // Well over an edge the normal is as gentle as a slope's, so the height always counts here.
    if (!landing || gain < 1e-4) return undefined;
    if (!this.footing.isStep(landing, wish, start) && !this.footing.isWedged(landing, wish))
      return undefined;
    return { position: landing.position, walls };
  }

  /** What a wall leaves of a velocity. A character that is moving away leaves its own pace. */
  private stop(velocity: Vec3, { owner, normal }: Contact, wish: Wish): Vec3 {
    const { isWalking, crowd } = wish;
    // Rapier shares the momentum between the two in its next step.
    if (owner.isCharacter && wish.isKnocked) return velocity;
    const isCeiling = normal[1] < -0.5;
    const facing = isWalking && !isCeiling ? level(normal) : normal;
    const pace = owner.isCharacter ? crowd.get(owner.entity)?.pace : undefined;
    const allowed = pace ? Math.min(0, vec3n.dot(pace, facing)) : 0;
    const excess = Math.max(0, allowed - vec3n.dot(velocity, facing));
    return vec3n.addScaled(velocity, facing, excess) as Vec3;
  }

  /** Brings a body that is in the way up to the character's speed. False if it is not dynamic. */
  private push({ owner, normal }: Contact, wish: Wish): boolean {
    const body = owner.isLoose ? owner.handle.parent() : null;
    if (!body?.isDynamic() || Math.abs(normal[1]) > 0.9) return false;
    const away = vec3n.negate(level(normal));
    const own = vec3n.add(wish.velocity, wish.platformVelocity);
    const closing = vec3n.dot(vec3n.subtract(own, fromVector(body.linvel())), away);
    const impulse = Math.min(Math.max(0, closing) * body.mass(), wish.mass * PUSH * wish.delta);
    body.applyImpulse(toVector(vec3n.scale(away, impulse)), true);
    return true;
  }
}
