import { quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { Lapse, reportFault } from "../../transform/faults.ts";
import { reportStride } from "../../transform/locomotion.ts";
import type { ChangeWatch } from "../change-watch.ts";
import { groupsOf } from "../components.ts";
import type { Finder, Found } from "../finder.ts";
import type { Owner } from "../owner.ts";
import type { Rapier } from "../rapier.ts";
import { TOP_SPEED } from "../speed-limits.ts";
import { newPose, readPose, rotationOf, writePose } from "../world-pose.ts";
import { Capsule, type Shove, SKIN } from "./capsule.ts";
import { CharacterController, faultOfCrouch, heightOf, type Settings } from "./component.ts";
import { propel } from "./propulsion.ts";
import { Ride, type RideMemory } from "./ride.ts";
import { type Stride, Walker } from "./walker.ts";

interface Gait {
  readonly walked: Vec3;
  readonly velocity: Vec3;
  readonly isGrounded: boolean;
}

interface Posture {
  readonly isCrouching: boolean;
  readonly isSwimming: boolean;
}

/** What a `Character` keeps between two steps, as plain data. */
export interface CharacterMemory {
  readonly pace: Vec3;
  readonly isKnocked: boolean;
  readonly isShoved: boolean;
  readonly isSwimming: boolean;
  readonly ride: RideMemory;
}

/** Metres a second below which it counts as standing. */
const STANDING = 0.02;
const SPEED_FIELDS = ["move", "velocity", "platformVelocity"] as const;

/**
 * An entity's CharacterController. In each step it braces, the bodies move, it is carried, and it
 * walks. It is made anew when its `radius`, `height`, `mass` or layers change, but not to crouch.
 */
export class Character {
  readonly capsule: Capsule;
  /** What it was touching after the latest step. */
  touching = new Set<Owner>();
  /** Its velocity in the latest step, before anything stopped it. */
  approach: Vec3 = [0, 0, 0];
  /** How it really moved in the latest step, apart from being carried. */
  pace: Vec3;
  /** It has been hit, and is flying faster than it walks. */
  isKnocked = false;
  private readonly walker: Walker;
  private readonly ride: Ride;
  private readonly build: string;
  private readonly pose = newPose();
  /** Read as the step begins, and written back as it ends. */
  private settings: Settings;
  private turn = 0;
  private isHeld = false;
  private isShoved = false;
  private isSwimming = false;

  constructor(
    private readonly world: World,
    scene: Rapier.World,
    private readonly finder: Finder,
    watch: ChangeWatch,
    readonly entity: Entity,
  ) {
    this.settings = this.readSettings();
    this.build = buildOf(world, entity);
    this.pace = this.settings.velocity;
    const feet = this.readFeet() ?? [0, 0, 0];
    const height = heightOf(this.settings, this.settings.crouching);
    const centre: Vec3 = [feet[0], feet[1] + (height / 2 + SKIN), feet[2]];
    this.capsule = new Capsule(world, scene, finder, entity, { ...this.settings, height }, centre);
    this.walker = new Walker(finder, this.capsule);
    const lookDown = (at: Vec3): Found | undefined => this.walker.groundUnder(this.centreOver(at));
    this.ride = new Ride(world, watch, entity, this.settings.mass, lookDown, feet);
  }

  get isOutdated(): boolean {
    return this.build !== buildOf(this.world, this.entity);
  }

  /** The body or the scenery that bears its weight. */
  get standsOn(): Entity | undefined {
    return this.ride.standsOn;
  }

  /** Whether a dynamic body pressed on it in Rapier's step: not its platform, nor what it carries. */
  get isHit(): boolean {
    const { capsule, ride, settings } = this;
    const standsOn = settings.grounded ? ride.platform?.entity : undefined;
    return (
      capsule.findPressing(
        (other) => other.isLoose && other.entity !== standsOn && capsule.solids.accepts(other),
      ).length > 0
    );
  }

  remember(refer: (entity: Entity) => Entity): CharacterMemory {
    const { pace, isKnocked, isShoved, isSwimming } = this;
    return { pace, isKnocked, isShoved, isSwimming, ride: this.ride.remember(refer) };
  }

  recall(memory: CharacterMemory, entityFor: (old: Entity) => Entity): void {
    this.pace = memory.pace;
    this.isKnocked = memory.isKnocked;
    this.isShoved = memory.isShoved;
    this.isSwimming = memory.isSwimming;
    const settings = this.readSettings();
    this.capsule.resize(heightOf(settings, settings.crouching));
    this.ride.recall(memory.ride, entityFor, this.finder.owners.values());
  }

  /** Takes up what the game has done to the Transform. */
  follow(): void {
    const feet = this.readFeet();
    if (!feet) return;
    this.capsule.show(this.centreOver(feet));
    this.capsule.settle();
  }

  /** While held, it stays where the game puts it and keeps its velocity for later. */
  brace(isHeld: boolean): void {
    const { ride, capsule } = this;
    const feet = this.readFeet();
    this.settings = this.readSettings();
    this.isHeld = isHeld || !feet;
    const { grounded, move, velocity, platformVelocity, mass } = this.settings;
    this.isKnocked &&=
      Math.hypot(velocity[0], velocity[2]) > Math.hypot(move[0], move[2]) + STANDING;
    const own = this.isKnocked ? velocity : this.pace;
    const start = feet ? this.centreOver(ride.origin(feet)) : capsule.centre;
    capsule.stiffen(this.isShoved);
    const course = (this.isHeld ? [0, 0, 0] : vec3n.add(own, platformVelocity)) as Vec3;
    capsule.launch(start, course, grounded && !ride.platform?.isLoose, this.isHeld || mass === 0);
  }

  /** Takes it along with its platform, and with what has hit it. */
  carry(isShoved: boolean, delta: number): void {
    const { capsule, ride, walker, settings } = this;
    const feet = this.readFeet();
    if (this.isHeld || !feet) {
      capsule.show(feet ? this.centreOver(feet) : capsule.centre);
      return;
    }

    const { from, shift, turn, velocity } = ride.carry(feet, settings.platformVelocity, delta);
    const platform = settings.grounded ? ride.platform : undefined;
    const carried = walker.sweep(this.centreOver(from), shift, velocity, platform);
    settings.platformVelocity = carried.velocity;
    this.turn = turn;
    let { position } = carried;
    this.isShoved = isShoved;
    if (isShoved) position = this.yieldTo(capsule.shove(delta), position);
    capsule.show(position);
  }

  /** `gravity` is downward, in metres a second squared. */
  walk(crowd: ReadonlyMap<Entity, Character>, gravity: number, delta: number): void {
    const { world, entity, settings, capsule, ride } = this;
    const { velocity, grounded } = settings;
    const before = { isCrouching: settings.crouching, isSwimming: this.isSwimming };
    if (this.isHeld) {
      this.pace = [0, 0, 0];
      this.turn = 0;
      ride.rest(this.feetUnder(capsule.centre), undefined);
      this.animate({ walked: this.pace, velocity, isGrounded: grounded }, before, delta);
      return;
    }
    this.crouchOrStand();
    const { travel, isWalking, isSwimming } = propel(world, {
      entity,
      settings,
      capsule,
      ride,
      slider: this.walker.slider,
      feet: this.feetUnder(capsule.centre),
      gravity: gravity * settings.gravityScale,
      delta,
    });
    this.isSwimming = isSwimming;
    this.approach = vec3n.add(velocity, settings.platformVelocity) as Vec3;
    const start = capsule.centre;
    const { isKnocked, isShoved } = this;
    const stride = this.walker.walk({
      ...settings,
      start,
      travel,
      isWalking,
      isKnocked,
      isShoved,
      delta,
      crowd,
    });
    this.pace = vec3n.divScalar(stride.walked, delta) as Vec3;
    if (stride.ground) this.pace[1] = 0;
    this.place(stride);
    const { platformVelocity, jumpWish, jumpGrace, crouching, stagger } = settings;
    world.set(entity, CharacterController, {
      velocity: stride.velocity,
      platformVelocity,
      grounded: stride.ground !== undefined,
      jumpWish,
      jumpGrace,
      crouching,
      stagger,
    });
    this.animate({ ...stride, isGrounded: stride.ground !== undefined }, before, delta);
  }

  /** Gives it the speed of what has hit it, if it is not already moving away as fast. */
  private yieldTo({ velocity, velocityChange, correction }: Shove, position: Vec3): Vec3 {
    const { settings } = this;
    if (settings.grounded) {
      velocityChange[1] = 0;
      correction[1] = 0;
    }
    this.isKnocked = true;
    const away = vec3n.normalize(velocityChange);
    const own = vec3n.add(settings.velocity, settings.platformVelocity);
    const lacking = vec3n.dot(vec3n.subtract(velocity, own), away);
    vec3n.addScaled(settings.velocity, away, Math.max(0, lacking), settings.velocity);
    return this.walker.sweep(position, correction, [0, 0, 0]).position;
  }

  private crouchOrStand(): void {
    const { settings, capsule } = this;
    // What is lighter than it, it lifts or pushes aside.
    const blocks = (other: Owner): boolean =>
      !other.isLoose || (other.handle.parent()?.mass() ?? 0) >= settings.mass;
    const isKeptDown = (): boolean => capsule.findInTheWay(heightOf(settings, false)).some(blocks);
    const wantsDown = settings.crouch && !this.isSwimming;
    settings.crouching = wantsDown || (settings.crouching && isKeptDown());
    capsule.resize(heightOf(settings, settings.crouching));
  }

  private place({ end, ground }: Stride): void {
    const { world, entity, turn } = this;
    const turned = quatn.multiply(quatn.fromAxisAngle([0, 1, 0], turn), rotationOf(this.pose));
    writePose(world, entity, this.feetUnder(end), turn ? quatn.normalize(turned) : undefined);
    // Read back, so that rounding is not taken for a move of the game's.
    const feet = this.readFeet() ?? this.feetUnder(end);
    this.capsule.show(this.centreOver(feet));
    this.ride.rest(feet, ground);
  }

  private readFeet(): Vec3 | undefined {
    const { world, entity, pose } = this;
    return readPose(world, entity, pose) ? [pose[0], pose[1], pose[2]] : undefined;
  }

  /** From its feet up to the capsule's centre. */
  private get lift(): number {
    return this.capsule.halfHeight + SKIN;
  }

  private centreOver([x, y, z]: Vec3): Vec3 {
    return [x, y + this.lift, z];
  }

  private feetUnder([x, y, z]: Vec3): Vec3 {
    return [x, y - this.lift, z];
  }

  private readSettings(): Settings {
    const { world, entity } = this;
    const settings = world.get(entity, CharacterController);
    for (const field of SPEED_FIELDS) {
      if (settings[field].every((part) => Math.abs(part) <= TOP_SPEED)) continue;
      const problem = `its ${field} is not finite, or is over ${TOP_SPEED} m/s, and counts as zero.`;
      const isOnlyFast = settings[field].every(Number.isFinite);
      reportFault(world, entity, "CharacterController", isOnlyFast ? new Lapse(problem) : problem);
      settings[field] = [0, 0, 0];
    }
    const fault = faultOfCrouch(settings);
    if (fault) reportFault(world, entity, "CharacterController", fault);
    return settings;
  }

  private animate({ walked, velocity, isGrounded }: Gait, before: Posture, delta: number): void {
    const { settings, isSwimming, turn } = this;
    const isMoving = Math.hypot(walked[0], walked[2]) > STANDING * delta;
    const pace = vec3n.scale(walked, isMoving ? 1 / delta : 0);
    reportStride(this.world, this.entity, {
      pace,
      verticalSpeed: velocity[1],
      isGrounded,
      turn,
      height: this.capsule.halfHeight * 2,
      standingHeight: heightOf(settings, false),
      isCrouching: settings.crouching || before.isCrouching ? settings.crouching : undefined,
      isSwimming: isSwimming || before.isSwimming ? isSwimming : undefined,
    });
  }
}

function buildOf(world: World, entity: Entity): string {
  const { radius, height, mass, layer, ignores } = world.store(CharacterController);
  const groups = groupsOf({ layer: layer[entity], ignores: ignores[entity] });
  return `${radius[entity]} ${height[entity]} ${mass[entity]} ${groups}`;
}
