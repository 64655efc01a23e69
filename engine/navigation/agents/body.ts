import { vec3n } from "wgpu-matrix";
import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec2, Vec3 } from "../../math/types.ts";
import { CharacterController } from "../../physics/character/component.ts";
import { RigidBody } from "../../physics/components.ts";
import { castRay } from "../../physics/queries.ts";
import { isRoot, writePose } from "../../physics/world-pose.ts";
import { reportStride, StrideListeners } from "../../transform/locomotion.ts";
import { turnTowards } from "../../transform/motion.ts";
import { parentFromWorld } from "../../transform/world-space.ts";
import { NavAgent } from "./component.ts";

/** Metres a second below which it neither turns nor strides. */
const STANDING = 0.1;
/** How quickly, per second, it closes on the height of a stair. */
const SETTLING = 18;
const STILL: Vec3 = [0, 0, 0];

/** An agent's entity, as something to move: by its CharacterController, or else by its Transform. */
export class AgentBody {
  /** What it last asked of its CharacterController, until it lets go of that. */
  private asked: Vec2 | undefined;
  private isStriding = false;

  /** `biped` gives that component, in a game that has it. */
  constructor(
    private readonly world: World,
    private readonly entity: Entity,
    private readonly biped: () => AnyComponent | undefined,
  ) {}

  /** Whether physics moves it, and the agent only asks. */
  get isCharacter(): boolean {
    return this.world.has(this.entity, CharacterController);
  }

  /** It reels from a `knockBack`. */
  get isStaggering(): boolean {
    return this.isCharacter && this.world.store(CharacterController).stagger[this.entity] > 0;
  }

  /** Asks its CharacterController for a velocity. */
  steer(x: number, z: number): void {
    const { move } = this.world.store(CharacterController);
    move[this.entity * 3] = x;
    move[this.entity * 3 + 2] = z;
    this.asked = [move[this.entity * 3], move[this.entity * 3 + 2]];
  }

  /** Whether the game has asked its CharacterController to move, since the agent last did. */
  get isSteeredByGame(): boolean {
    const { move } = this.world.store(CharacterController);
    const [x, z] = [move[this.entity * 3], move[this.entity * 3 + 2]];
    return (x !== 0 || z !== 0) && !(x === this.asked?.[0] && z === this.asked[1]);
  }

  /** Takes back what it has asked of its CharacterController. */
  stopSteering(): void {
    if (this.asked && this.isCharacter && !this.isSteeredByGame) this.steer(0, 0);
    this.asked = undefined;
  }

  /** In world space. */
  put(position: Vec3): void {
    writePose(this.world, this.entity, position);
  }

  /** Takes it one step along a jump. */
  fly(from: Vec3, to: Vec3, hasLanded: boolean): Vec3 {
    const { world, entity } = this;
    const velocity = vec3n.divScalar(vec3n.subtract(to, from), world.time.delta) as Vec3;
    // A character makes the step by itself, and so shows that it is in the air.
    this.put(this.isCharacter && !hasLanded ? from : to);
    if (this.isCharacter) {
      world.set(entity, CharacterController, { velocity: hasLanded ? STILL : velocity });
      this.steer(velocity[0], velocity[2]);
    }
    this.show(velocity, hasLanded);
    return velocity;
  }

  /** A character drops the speed of a jump that was cut short, but keeps that of a blow. */
  leaveJump(): void {
    if (!this.isCharacter || this.isStaggering) return;
    this.world.set(this.entity, CharacterController, { velocity: STILL });
  }

  /** The height at which to stand, on the way from `was` to that of the colliders near `point`. */
  groundHeight([x, y, z]: Vec3, was: number, reach: number): number {
    const { world, entity } = this;
    const filter = (other: Entity): boolean =>
      !world.has(other, NavAgent) &&
      !world.has(other, CharacterController) &&
      !(world.has(other, RigidBody) && world.store(RigidBody).type[other] === "dynamic");
    const ray = { origin: [x, y + reach, z], direction: [0, -1, 0] };
    const hit = castRay(world, ray, { maxDistance: reach * 2, ignore: entity, filter });
    const ground = hit?.distance ? hit.point[1] : y;
    return was + (ground - was) * Math.min(1, world.time.delta * SETTLING);
  }

  /** Turns it the way that it goes, and tells its animation. */
  show(velocity: Vec3, isGrounded: boolean): void {
    const { world, entity } = this;
    const isMoving = velocity[0] ** 2 + velocity[2] ** 2 > STANDING ** 2;
    const biped = this.biped();
    if (isMoving && !(biped && world.has(entity, biped))) {
      const own = isRoot(world, entity)
        ? velocity
        : vec3n.transformMat4Upper3x3(velocity, parentFromWorld(world, entity));
      const angle = world.store(NavAgent).turnSpeed[entity] * world.time.delta;
      if (angle > 0) turnTowards(world, entity, own[0], own[2], angle);
    }
    if (world.extensions(StrideListeners).length === 0 || this.isCharacter) return;
    const pace = isMoving ? [velocity[0], 0, velocity[2]] : STILL;
    reportStride(world, entity, { pace, verticalSpeed: velocity[1], isGrounded });
    this.isStriding = true;
  }

  /** Hands the entity back to the game. */
  release(): void {
    this.stopSteering();
    if (this.isStriding) reportStride(this.world, this.entity);
    this.isStriding = false;
  }
}
