import { vec3n } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { getParent } from "../../transform/hierarchy.ts";
import type { ChangeWatch } from "../change-watch.ts";
import { RigidBody } from "../components.ts";
import type { Found } from "../finder.ts";
import type { Owner } from "../owner.ts";
import { Bearing, type BearingMemory, type Motion } from "./bearing.ts";
import { Speedometer } from "./speedometer.ts";

/** Metres in a step. What the game moves farther, it has put in another place. */
const LEAP = 0.5;
/** The most by which scenery may turn or change its scale in a step, and still carry anything. */
const LURCH = 0.2;
/** Metres. Less than this is rounding error, and no move of the game's. */
const UNMOVED = 1e-4;
/** Metres. A dynamic body of a smaller reach is debris underfoot, unless it is heavy. */
const RAFT_REACH = 1;
const AT_REST: Motion = { shift: [0, 0, 0], turn: 0, change: 0 };

/** How a character is carried in one step. */
export interface Carriage {
  /** Where its feet begin, and how far they are swept from there. */
  readonly from: Vec3;
  readonly shift: Vec3;
  /** Radians about Y. */
  readonly turn: number;
  /** What it would keep if it left the platform now. */
  readonly velocity: Vec3;
}

/** A `Ride` between two steps, as plain data. */
export interface RideMemory {
  /** The platform's `anchor`. */
  readonly platform: Entity;
  readonly isStanding: boolean;
  readonly isSearching: boolean;
  readonly rested: Vec3;
  readonly ground: BearingMemory;
  readonly parent: BearingMemory;
  readonly shifts: Vec3[];
}

/** What carries a character: the ground that it stands on or has leapt from, and its parent. */
export class Ride {
  /** The collider that it stands on, or has leapt from and is still over. */
  platform: Owner | undefined;
  private isStanding = false;
  /** It is new, as after a load, so the platform of a jump has yet to be found. */
  private isSearching = true;
  private readonly ground: Bearing;
  private readonly parent: Bearing;
  private readonly speedometer = new Speedometer(LEAP);

  constructor(
    private readonly world: World,
    private readonly watch: ChangeWatch,
    private readonly entity: Entity,
    private readonly mass: number,
    /** Finds the ground some way under a point. */
    private readonly lookDown: (feet: Vec3) => Found | undefined,
    /** Where its feet were as the latest step ended. */
    private rested: Vec3,
  ) {
    this.ground = new Bearing(world);
    this.parent = new Bearing(world);
    this.parent.take(getParent(world, entity));
  }

  get standsOn(): Entity | undefined {
    return this.isStanding ? this.platform?.entity : undefined;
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
    const unaided = { ...AT_REST, from: feet, velocity: AT_REST.shift };
    if (placed > LEAP) {
      this.platform = undefined;
      return unaided;
    }
    if (!this.isStanding) {
      return inherited ? { ...unaided, velocity } : this.fly(from, velocity, delta);
    }
    const motion = this.groundMotion(from, placed > UNMOVED);
    const kept = this.velocityOf(motion, delta);
    if (!motion) return { ...unaided, velocity: kept };
    return {
      from,
      shift: motion.shift,
      turn: motion.turn - (inherited?.turn ?? 0),
      velocity: kept,
    };
  }

  /** The step has ended with its feet here, on `ground` or in the air. */
  rest(feet: Vec3, ground: Owner | undefined): void {
    this.rested = feet;
    this.isStanding = ground !== undefined;
    if (ground) {
      if (ground.entity !== this.platform?.entity) this.speedometer.reset();
      this.platform = ground;
      this.isSearching = false;
    }
    const { platform } = this;
    this.ground.take(platform && this.canCarry(platform) ? platform.anchor : NO_ENTITY);
    this.parent.take(getParent(this.world, this.entity));
  }

  /** It is in the water, and follows its platform no longer. */
  leave(): void {
    this.platform = undefined;
    this.isSearching = false;
  }

  remember(refer: (entity: Entity) => Entity): RideMemory {
    const { isStanding, isSearching, rested } = this;
    return {
      platform: refer(this.platform?.anchor ?? NO_ENTITY),
      isStanding,
      isSearching,
      rested,
      ground: this.ground.remember(refer),
      parent: this.parent.remember(refer),
      shifts: this.speedometer.shifts,
    };
  }

  recall(memory: RideMemory, entityFor: (old: Entity) => Entity, owners: Iterable<Owner>): void {
    const anchor = entityFor(memory.platform);
    const isPlatform = (owner?: Owner): boolean =>
      owner?.anchor === anchor && owner.handle.isValid();
    if (!isPlatform(this.platform))
      this.platform = anchor ? [...owners].find(isPlatform) : undefined;
    this.isStanding = memory.isStanding;
    this.isSearching = memory.isSearching;
    this.rested = memory.rested;
    this.ground.recall(memory.ground, entityFor);
    this.parent.recall(memory.parent, entityFor);
    this.speedometer.reset();
    this.speedometer.shifts.push(...memory.shifts);
  }

  /** Over its platform it follows that sideways. Otherwise it keeps the speed that it left with. */
  private fly(from: Vec3, velocity: Vec3, delta: number): Carriage {
    const free = { from, shift: vec3n.scale(velocity, delta) as Vec3, turn: 0, velocity };
    const { platform, isSearching } = this;
    if (!platform) {
      const isCarried = isSearching && vec3n.lengthSq(velocity) > 0;
      if (isCarried) this.platform = this.lookDown(vec3n.add(from, free.shift) as Vec3)?.owner;
      else this.isSearching = false;
      return free;
    }
    this.isSearching = false;
    const rough = this.groundMotion(from, false);
    if (!rough && vec3n.lengthSq(velocity) === 0) return free;
    const below = this.lookDown(vec3n.add(from, (rough ?? AT_REST).shift) as Vec3);
    // At the platform's own height, so that its tilting does not swing what is above it.
    const motion = rough && below && this.groundMotion([from[0], below.point[1], from[2]], false);
    const { shift, turn } = motion ?? AT_REST;
    const mismatch = Math.hypot(shift[0] - free.shift[0], shift[2] - free.shift[2]);
    const isAnother = isSearching && mismatch > vec3n.length(free.shift) / 4;
    if (below?.owner.entity !== platform.entity || isAnother) {
      this.platform = undefined;
      return free;
    }
    const [x, , z] = this.velocityOf(motion, delta);
    return {
      from,
      shift: [shift[0], free.shift[1], shift[2]],
      turn,
      velocity: [x, velocity[1], z],
    };
  }

  canCarry({ isCharacter, isLoose, reach, entity }: Owner): boolean {
    if (!isLoose) return !isCharacter;
    return reach >= RAFT_REACH || this.world.store(RigidBody).mass[entity] >= this.mass;
  }

  private velocityOf(motion: Motion | undefined, delta: number): Vec3 {
    const { shift } = motion ?? AT_REST;
    const usual = this.speedometer.note(shift);
    return vec3n.divScalar(this.isSelfPropelled() ? shift : usual, delta) as Vec3;
  }

  /** Whether physics moves the platform, which it does evenly, and not the game. */
  private isSelfPropelled(): boolean {
    const { world } = this;
    const { velocity, angularVelocity } = world.store(RigidBody);
    return this.bodiesOverGround().some((body) =>
      [velocity, angularVelocity].some((values) =>
        values.subarray(body * 3, body * 3 + 3).some(Boolean),
      ),
    );
  }

  private bodiesOverGround(): Entity[] {
    const { world } = this;
    const bodies: Entity[] = [];
    for (let above = this.ground.entity; above !== NO_ENTITY; above = getParent(world, above)) {
      const isBody = world.has(above, RigidBody) && world.store(RigidBody).type[above] !== "static";
      if (isBody) bodies.push(above);
    }
    return bodies;
  }

  private inherited(feet: Vec3): Motion | undefined {
    const { parent, rested } = this;
    if (parent.entity === getParent(this.world, this.entity)) return parent.motionAt(rested);
    // Where a new parent was is not known, so a short move is taken to be its doing.
    const shift = vec3n.subtract(feet, rested) as Vec3;
    const length = vec3n.length(shift);
    return length > UNMOVED && length < LEAP ? { ...AT_REST, shift } : undefined;
  }

  private groundMotion(feet: Vec3, isPlacedByGame: boolean): Motion | undefined {
    const { ground } = this;
    const motion = ground.motionAt(feet);
    if (!motion || this.watch.isTeleported(ground.entity)) return undefined;
    if (this.bodiesOverGround().length > 0) {
      return motion.change < LURCH || this.isSelfPropelled() ? motion : undefined;
    }
    // A game that moves both scenery and its rider is doing the carrying itself.
    const isSmooth = vec3n.length(motion.shift) < LEAP && motion.change < LURCH;
    return isSmooth && !isPlacedByGame ? motion : undefined;
  }
}
