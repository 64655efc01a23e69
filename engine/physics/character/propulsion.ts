// How a character's velocity changes in a step, before anything is in its way.
import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import { defineExtension } from "../../ecs/extension.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { TOP_SPEED } from "../speed-limits.ts";
import type { Capsule } from "./capsule.ts";
import type { Settings } from "./component.ts";
import type { Ride } from "./ride.ts";
import type { Slider } from "./slider.ts";

/** Seconds: a jump may be asked for this long before landing, or after leaving the ground. */
export const JUMP_MARGIN = 0.12;
/** The share of its `acceleration` by which the ground slows it while it staggers. */
const SKIDDING = 0.25;

/** A character that is about to move. */
export interface Effort {
  readonly entity: Entity;
  /** Changes to these are written back as the step ends. */
  readonly settings: Settings;
  readonly feet: Vec3;
  readonly capsule: Capsule;
  readonly slider: Slider;
  readonly ride: Ride;
  /** Downward, as it acts on this character. */
  readonly gravity: number;
  readonly delta: number;
}

export interface Propulsion {
  readonly travel: Vec3;
  readonly isWalking: boolean;
  readonly isSwimming: boolean;
}

/** Each may set a character's velocity in place of its legs and gravity, and says whether it has. */
export const SwimDrivers =
  defineExtension<(world: World, effort: Effort) => boolean>("SwimDrivers");

export const jumpSpeedOf = (height: number, gravity: number): number =>
  Math.sqrt(Math.max(0, 2 * gravity * height));

function steer({ settings, delta }: Effort): void {
  const { velocity, move, grounded, crouching, crouchSpeedScale } = settings;
  let pace = crouching ? crouchSpeedScale : 1;
  let acceleration = grounded ? settings.acceleration : settings.airAcceleration;
  if (settings.stagger > 0) {
    pace = 0;
    acceleration *= grounded && velocity[1] <= 0 ? SKIDDING : 0;
  }
  const gap = [move[0] * pace - velocity[0], 0, move[2] * pace - velocity[2]];
  const share = Math.min(1, (acceleration * delta) / vec3n.length(gap) || 0);
  vec3n.addScaled(velocity, gap, share, velocity);
}

function jumpIfWished({ settings, gravity, delta }: Effort): void {
  settings.jumpGrace = settings.grounded ? JUMP_MARGIN : Math.max(0, settings.jumpGrace - delta);
  if (settings.stagger > 0) settings.jumpGrace = 0;
  if (!(settings.jumpWish > 0 && settings.jumpGrace > 0)) return;
  settings.velocity[1] = jumpSpeedOf(settings.jumpHeight, gravity);
  settings.jumpWish = 0;
  settings.jumpGrace = 0;
}

function goOnFoot(effort: Effort): Propulsion {
  const { settings, gravity, delta } = effort;
  const { velocity, grounded } = settings;
  steer(effort);
  jumpIfWished(effort);
  const isWalking = grounded && velocity[1] <= 0;
  const fallen = Math.max(velocity[1] - gravity * delta, -TOP_SPEED);
  const travel = vec3n.scale(velocity, delta) as Vec3;
  travel[1] = isWalking ? 0 : ((velocity[1] + fallen) / 2) * delta;
  velocity[1] = isWalking ? 0 : fallen;
  return { travel, isWalking, isSwimming: false };
}

function goBySwimming({ settings, ride, delta }: Effort): Propulsion {
  ride.leave();
  settings.platformVelocity = [0, 0, 0];
  settings.jumpGrace = 0;
  const travel = vec3n.scale(settings.velocity, delta) as Vec3;
  return { travel, isWalking: false, isSwimming: true };
}

/** Brings the settings on by a step of steering, jumping and falling, or of swimming. */
export function propel(world: World, effort: Effort): Propulsion {
  const { settings, delta } = effort;
  const swims = world.extensions(SwimDrivers).some((drive) => drive(world, effort));
  const propulsion = swims ? goBySwimming(effort) : goOnFoot(effort);
  settings.jumpWish = Math.max(0, settings.jumpWish - delta);
  settings.stagger = settings.stagger > delta ? settings.stagger - delta : 0;
  return propulsion;
}
