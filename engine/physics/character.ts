import { vec3n } from "wgpu-matrix";
import { Biped } from "../animation/biped/components.ts";
import { GraphAnimator } from "../animation/graph/graph-animator.ts";
import type { Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { isUnder } from "../scene/raycast.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { CharacterController, gravityOf, groupsOf } from "./components.ts";
import { type Rapier, rapier, toVector } from "./rapier.ts";
import type { Owner } from "./touches.ts";
import { type Family, SKIN, type Stride, Walker } from "./walker.ts";
import { newPose, readPose, writePose } from "./world-pose.ts";

type Settings = Values<(typeof CharacterController)["schema"]>;

/** Seconds: a jump may be asked for this long before landing, or after leaving the ground. */
const JUMP_MARGIN = 0.12;
const TERMINAL_SPEED = 55;
/** Metres a second below which a Biped stands. */
const STANDING = 0.02;

/** Makes the character jump, if it is on the ground now or within a moment. */
export function jump(world: World, entity: Entity): void {
  world.set(entity, CharacterController, { jumpWish: JUMP_MARGIN });
}

/** An entity's CharacterController in Rapier. It is made anew when its capsule changes. */
export class Character {
  readonly body: Rapier.RigidBody;
  readonly handle: Rapier.Collider;
  /** What it was touching after the latest step, by handle. */
  touching = new Set<number>();
  /** Its velocity in the latest step, before anything stopped it. */
  approach: Vec3 = [0, 0, 0];
  private readonly walker: Walker;
  private readonly family: Family;
  private readonly capsule: string;
  private readonly halfHeight: number;
  private readonly aura: Rapier.Shape;
  private readonly pose = newPose();

  constructor(
    private readonly world: World,
    private readonly scene: Rapier.World,
    readonly entity: Entity,
    ownerOf: (collider: Rapier.Collider) => Owner,
  ) {
    const settings = world.get(entity, CharacterController);
    const { radius } = settings;
    this.capsule = capsuleOf(settings);
    this.halfHeight = Math.max(settings.height / 2, radius);
    const reach = Math.max(this.halfHeight - radius, 1e-3);
    const description = rapier.RigidBodyDesc.kinematicPositionBased().setTranslation(
      ...this.centre(),
    );
    this.body = scene.createRigidBody(description);
    const shape = rapier.ColliderDesc.capsule(reach, radius).setCollisionGroups(groupsOf(settings));
    this.handle = scene.createCollider(shape, this.body);
    this.aura = new rapier.Capsule(reach, radius + SKIN * 2);
    this.family = {
      isCarried: (collider) => isUnder(world, ownerOf(collider).part, entity),
      isCarrier: (collider) => isUnder(world, entity, ownerOf(collider).entity),
    };
    this.walker = new Walker(scene, this.handle, this.halfHeight, radius, this.family);
  }

  get isOutdated(): boolean {
    return this.capsule !== capsuleOf(this.world.get(this.entity, CharacterController));
  }

  /** The colliders that it is up against. */
  findTouching(): Set<number> {
    const found = new Set<number>();
    const { handle } = this;
    const note = (other: Rapier.Collider): boolean => {
      if (!this.family.isCarried(other)) found.add(other.handle);
      return true;
    };
    const flags = rapier.QueryFilterFlags.EXCLUDE_SENSORS;
    this.scene.intersectionsWithShape(
      handle.translation(),
      handle.rotation(),
      this.aura,
      note,
      flags,
      handle.collisionGroups(),
      handle,
    );
    return found;
  }

  move(delta: number): void {
    const { world, entity } = this;
    const settings = world.get(entity, CharacterController);
    const { velocity, move, grounded } = settings;
    if (![...velocity, ...move].every(Number.isFinite)) {
      throw new Error(
        `The CharacterController of ${labelOf(world, entity)} has a speed that is not finite.`,
      );
    }
    const gap = [move[0] - velocity[0], 0, move[2] - velocity[2]];
    const gain = (grounded ? settings.acceleration : settings.airAcceleration) * delta;
    vec3n.addScaled(velocity, gap, Math.min(1, gain / vec3n.length(gap) || 0), velocity);

    const gravity = -gravityOf(world)[1] * settings.gravityScale;
    let jumpGrace = grounded ? JUMP_MARGIN : Math.max(0, settings.jumpGrace - delta);
    let jumpWish = Math.max(0, settings.jumpWish - delta);
    if (settings.jumpWish > 0 && jumpGrace > 0) {
      velocity[1] = Math.sqrt(Math.max(0, 2 * gravity * settings.jumpHeight));
      jumpGrace = 0;
      jumpWish = 0;
    }
    const isWalking = grounded && velocity[1] <= 0;
    const fallen = Math.max(velocity[1] - gravity * delta, -TERMINAL_SPEED);
    const travel = vec3n.scale(velocity, delta) as Vec3;
    travel[1] = isWalking ? 0 : ((velocity[1] + fallen) / 2) * delta;
    velocity[1] = isWalking ? 0 : fallen;

    this.approach = velocity;
    const start = this.centre();
    const stride = this.walker.walk({ ...settings, start, travel, velocity, isWalking, delta });
    this.place(start, stride);
    world.set(entity, CharacterController, {
      velocity: stride.velocity,
      grounded: stride.isGrounded,
      jumpWish,
      jumpGrace,
    });
    this.animate(stride, delta);
  }

  /** In place of `move`, while it is held. The game may still have put it elsewhere. */
  stand(delta: number): void {
    const { velocity, grounded } = this.world.get(this.entity, CharacterController);
    const end = this.centre();
    this.body.setTranslation(toVector(end), false);
    this.animate({ end, walked: [0, 0, 0], velocity, isGrounded: grounded }, delta);
  }

  private centre(): Vec3 {
    const [x, y, z] = readPose(this.world, this.entity, this.pose);
    return [x, y + this.halfHeight + SKIN, z];
  }

  private place(start: Vec3, { end }: Stride): void {
    const { x, y, z } = this.body.translation();
    // If the game has moved it, it must not sweep what lies between aside.
    if (vec3n.distance([x, y, z], start) > SKIN) this.body.setTranslation(toVector(start), true);
    this.body.setNextKinematicTranslation(toVector(end));
    writePose(this.world, this.entity, [end[0], end[1] - this.halfHeight - SKIN, end[2]]);
  }

  private animate({ walked, velocity, isGrounded }: Stride, delta: number): void {
    const { world, entity } = this;
    if (world.has(entity, Biped)) {
      const pace = vec3n.scale(
        walked,
        Math.hypot(walked[0], walked[2]) > STANDING * delta ? 1 / delta : 0,
      );
      world.set(entity, Biped, { velocity: pace, movesItself: false, airborne: !isGrounded });
    }
    const { graph, parameters } = world.store(GraphAnimator);
    for (const [name, value] of Object.entries({
      grounded: isGrounded,
      verticalSpeed: velocity[1],
    })) {
      if (Object.hasOwn(graph[entity]?.parameters ?? {}, name)) parameters[entity][name] = value;
    }
  }
}

function capsuleOf(settings: Settings): string {
  return [settings.radius, settings.height, groupsOf(settings)].join();
}
