import { vec3n } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { getParent } from "../../transform/hierarchy.ts";
import type { ChangeWatch } from "../change-watch.ts";
import { RigidBody } from "../components.ts";
import type { Owner } from "../owner.ts";
import { Bearing, type Motion } from "./bearing.ts";

/** Metres. Put farther than this by the game, a character has left its platform. */
const LEAP = 0.5;
/** Metres. Less than this is rounding error, and no move of the game's. */
const UNMOVED = 1e-4;
const AT_REST: Motion = { shift: [0, 0, 0], turn: 0 };

/** How a character is carried in one step. */
export interface Carriage {
  /** Where its feet begin, and how far they are swept from there. */
  readonly from: Vec3;
  readonly shift: Vec3;
  /** Radians about Y. */
  readonly turn: number;
  readonly velocity: Vec3;
}

/** What carries a character: the ground that it stands on or has leapt from, and its parent. */
export class Ride {
  /** The collider that it last stood on. */
  platform: Owner | undefined;
  private isStanding = false;
  private readonly ground: Bearing;
  private readonly parent: Bearing;
  /** Of the platform, in the latest step that it carried the character. */
  private turn = 0;

  constructor(
    private readonly world: World,
    private readonly watch: ChangeWatch,
    private readonly entity: Entity,
    /** Where its feet were as the latest step ended. */
    private rested: Vec3,
  ) {
    this.ground = new Bearing(world);
    this.parent = new Bearing(world);
    this.parent.take(getParent(world, entity));
  }

  /** It is in the air after leaving a platform that turns, and so follows a curve while over it. */
  get isCurving(): boolean {
    return !this.isStanding && this.turn !== 0;
  }

  straighten(): void {
    this.turn = 0;
  }

  /** Where its feet would be if no parent had taken them along. */
  origin(feet: Vec3): Vec3 {
    return vec3n.subtract(feet, (this.inherited(feet) ?? AT_REST).shift) as Vec3;
  }

  /** `feet` is where its Transform now has it, and `velocity` is what carried it in the last step. */
  carry(feet: Vec3, velocity: Vec3, delta: number): Carriage {
    const inherited = this.inherited(feet);
    const from = vec3n.subtract(feet, (inherited ?? AT_REST).shift) as Vec3;
    const placed = vec3n.distance(from, this.rested);
    const unaided = { from: feet, ...AT_REST, velocity: AT_REST.shift };
    if (placed > LEAP) {
      this.turn = 0;
      return unaided;
    }
    if (!this.isStanding) {
      if (inherited) return { ...unaided, velocity };
      const curved = vec3n.rotateY(velocity, [0, 0, 0], this.turn) as Vec3;
      return { from, shift: vec3n.scale(curved, delta) as Vec3, turn: this.turn, velocity: curved };
    }
    const motion = this.groundMotion(from, placed > UNMOVED);
    this.turn = motion?.turn ?? 0;
    if (!motion) return unaided;
    const { shift } = motion;
    const turn = motion.turn - (inherited?.turn ?? 0);
    return { from, shift, turn, velocity: vec3n.divScalar(shift, delta) as Vec3 };
  }

  /** The step has ended with its feet here, on `ground` or in the air. */
  rest(feet: Vec3, ground: Owner | undefined): void {
    this.rested = feet;
    this.isStanding = ground !== undefined;
    this.platform = ground ?? this.platform;
    this.ground.take(ground && !ground.isCharacter ? ground.anchor : NO_ENTITY);
    this.parent.take(getParent(this.world, this.entity));
  }

  private inherited(feet: Vec3): Motion | undefined {
    const { parent, rested } = this;
    if (parent.entity === getParent(this.world, this.entity)) return parent.motionAt(rested);
    // Where a new parent was is not known, so a short move is taken to be its doing.
    const shift = vec3n.subtract(feet, rested) as Vec3;
    const length = vec3n.length(shift);
    return length > UNMOVED && length < LEAP ? { shift, turn: 0 } : undefined;
  }

  private groundMotion(feet: Vec3, isPlacedByGame: boolean): Motion | undefined {
    const { ground, platform, world } = this;
    const motion = ground.motionAt(feet);
    if (!motion || !platform || this.watch.isTeleported(ground.entity)) return undefined;
    // A game that moves both a bodiless platform and its rider is doing the carrying itself.
    return isPlacedByGame && !world.has(platform.entity, RigidBody) ? undefined : motion;
  }
}
