import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { isUnder } from "../../scene/raycast.ts";
import { groupsOf } from "../components.ts";
import type { Filter, Finder, Probe } from "../finder.ts";
import type { Owner } from "../owner.ts";
import { fromVector, type Rapier, rapier, toVector } from "../rapier.ts";

/** The gap that is kept around the capsule. */
export const SKIN = 0.015;
/** Metres, and metres a second, by which it may stray from its course and count as undisturbed. */
const UNDISTURBED = 1e-3;

/** Metres by which it may be from where Rapier's tree has it while a crowd walks, for speed. */
const ROUGHLY = 0.2;
/** Further rounds of Rapier's solver. */
const STIFFENING = 32;

const isAt = (thing: Rapier.RigidBody | Rapier.Collider, point: Vec3): boolean =>
  vec3n.distance(fromVector(thing.translation()), point.map(Math.fround)) < 1e-4;

export interface Build {
  readonly radius: number;
  readonly height: number;
  readonly mass: number;
  readonly layer: number;
  readonly ignores: readonly number[];
}

/** What a step of Rapier's did to the capsule, beyond its own course. */
export interface Shove {
  /** In world space, after the step. */
  readonly velocity: Vec3;
  readonly velocityChange: Vec3;
  /** By which it was moved out of what had sunk into it. */
  readonly correction: Vec3;
}

/**
 * A character's shape in Rapier. It is a dynamic body, so that others hit it as they would anything
 * of its mass. But it is the character that decides where it ends up, after each step.
 */
export class Capsule implements Owner {
  readonly part: Entity;
  readonly anchor: Entity;
  readonly isTrigger = false;
  readonly isCharacter = true;
  readonly isLoose = false;
  readonly handle: Rapier.Collider;
  readonly radius: number;
  halfHeight: number;
  reach: number;
  /** What is in its way: neither itself nor what it carries. */
  readonly solids: Filter;
  private readonly body: Rapier.RigidBody;
  private aura: Rapier.Shape;
  private start: Vec3;
  private course: Vec3 = [0, 0, 0];
  private isLevel = false;
  private isAnchored = false;
  private isStiff = false;

  constructor(
    world: World,
    private readonly scene: Rapier.World,
    private readonly finder: Finder,
    readonly entity: Entity,
    build: Build,
    public centre: Vec3,
  ) {
    const { radius, mass } = build;
    this.part = entity;
    this.anchor = entity;
    this.start = centre;
    this.radius = radius;
    this.halfHeight = build.height / 2;
    const straight = this.straightFor(build.height);
    this.reach = straight + radius;
    const body = rapier.RigidBodyDesc.dynamic().lockRotations().setGravityScale(0);
    this.body = scene.createRigidBody(body.setTranslation(...centre));
    const shape = rapier.ColliderDesc.capsule(straight, radius)
      .setMass(mass || 1)
      .setFriction(0)
      .setFrictionCombineRule(rapier.CoefficientCombineRule.Min)
      .setCollisionGroups(groupsOf(build));
    this.handle = scene.createCollider(shape, this.body);
    this.aura = new rapier.Capsule(straight, radius + SKIN * 2);
    this.solids = {
      groups: groupsOf(build),
      accepts: ({ anchor }) => !isUnder(world, anchor, entity),
    };
    finder.owners.set(this.handle.handle, this);
    finder.displace(this);
  }

  probeAt([x, y, z]: Vec3): Probe {
    return { shape: this.handle.shape, pose: [x, y, z, 0, 0, 0, 1], reach: this.reach };
  }

  /** Gives it another height over the same foot. It stays the same collider. */
  resize(height: number): void {
    if (height === this.halfHeight * 2) return;
    const { radius } = this;
    const straight = this.straightFor(height);
    const centre = this.centreFor(height);
    this.halfHeight = height / 2;
    this.reach = straight + radius;
    this.handle.setShape(new rapier.Capsule(straight, radius));
    this.aura = new rapier.Capsule(straight, radius + SKIN * 2);
    this.show(centre);
    this.finder.displace(this);
  }

  /** What would be in it if it were that tall. */
  findInTheWay(height: number): Owner[] {
    const straight = this.straightFor(height);
    const [x, y, z] = this.centreFor(height);
    const shape = new rapier.Capsule(straight, this.radius);
    // Raised, so that the gap that it keeps overhead is free too.
    const probe = { shape, pose: [x, y + SKIN, z, 0, 0, 0, 1], reach: straight + this.radius };
    return this.finder.overlapping(probe, this.solids);
  }

  /** Where queries and other characters find it. Unless `settle` follows, only roughly. */
  show(centre: Vec3): void {
    this.centre = centre;
    if (isAt(this.handle, centre)) return;
    this.handle.setTranslation(toVector(centre));
    this.displaceBeyond(ROUGHLY);
  }

  settle(): void {
    this.displaceBeyond(UNDISTURBED);
  }

  /** Sets its course for Rapier's step. A level one has ground to bear whatever lands on it. */
  launch(start: Vec3, velocity: Vec3, isLevel: boolean, isAnchored: boolean): void {
    const { body } = this;
    // A character at rest must not keep the bodies around it awake.
    const isMoving = vec3n.length(velocity) + vec3n.distance(start, this.start) > UNDISTURBED;
    if (isLevel !== this.isLevel) body.setEnabledTranslations(true, !isLevel, true, true);
    if (isAnchored !== this.isAnchored) body.setDominanceGroup(Number(isAnchored));
    if (!isAt(body, start)) body.setTranslation(toVector(start), isMoving);
    if (!isAt(this.handle, start)) this.handle.setTranslation(toVector(start));
    body.setLinvel(toVector(velocity), isMoving);
    this.start = start;
    this.course = velocity;
    this.isLevel = isLevel;
    this.isAnchored = isAnchored;
  }

  /** Between a heavy body and a wall it gives way, unless Rapier works harder on it. */
  stiffen(isStiff: boolean): void {
    if (isStiff !== this.isStiff) this.body.setAdditionalPgsIterations(isStiff ? STIFFENING : 0);
    this.isStiff = isStiff;
  }

  /** Those of the accepted colliders that pressed on it in Rapier's step. */
  findPressing(accepts: (other: Owner) => boolean): Owner[] {
    const { scene, handle } = this;
    const near: Owner[] = [];
    scene.contactPairsWith(handle, (other) => near.push(this.finder.ownerOf(other)));
    const presses = (other: Owner): boolean => {
      let impulse = 0;
      scene.contactPair(handle, other.handle, (manifold) => {
        for (let at = 0; at < manifold.numContacts(); at++) impulse += manifold.contactImpulse(at);
      });
      return impulse > 0;
    };
    return near.filter((other) => accepts(other) && presses(other));
  }

  shove(delta: number): Shove {
    const velocity = fromVector(this.body.linvel());
    const expected = vec3n.addScaled(this.start, velocity, delta);
    return {
      velocity,
      velocityChange: vec3n.subtract(velocity, this.course) as Vec3,
      correction: vec3n.subtract(fromVector(this.body.translation()), expected) as Vec3,
    };
  }

  /** The solids that it is up against, and the triggers that it is in. */
  findTouching(): Set<Owner> {
    const { finder, solids } = this;
    if (!this.handle.isEnabled()) return new Set();
    const probe = this.probeAt(this.centre);
    const near = finder.overlapping(
      { ...probe, shape: this.aura, reach: this.reach + SKIN * 2 },
      { ...solids, triggers: true, accepts: (other) => other.isTrigger || solids.accepts(other) },
    );
    return new Set(near.filter((other) => !other.isTrigger || finder.contact(other, probe, 0)));
  }

  remove(): void {
    this.finder.forget(this);
    this.scene.removeRigidBody(this.body);
  }

  private straightFor(height: number): number {
    return Math.max(height / 2 - this.radius, 1e-3);
  }

  private centreFor(height: number): Vec3 {
    const [x, y, z] = this.centre;
    return [x, y - this.halfHeight + height / 2, z];
  }

  private displaceBeyond(distance: number): void {
    const inTree = fromVector(this.body.translation());
    // Queries ask a displaced collider directly, and would find one that is switched off.
    if (!this.handle.isEnabled()) this.finder.forget(this);
    else if (vec3n.distance(inTree, this.centre) > distance) this.finder.displace(this);
  }
}
