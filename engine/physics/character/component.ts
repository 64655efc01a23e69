import { defineBuiltInComponent, type Values } from "../../ecs/component.ts";
import { bool, f32, vec3f } from "../../ecs/field.ts";
import { layers, physical, SIZE } from "../components.ts";

/** The share of its height that a character keeps as it crouches, by default. */
const CROUCHED = 0.6;

export const CharacterController = defineBuiltInComponent(
  "CharacterController",
  {
    /** What is wanted, in metres a second. Y counts only while it swims. */
    move: vec3f(),
    /** Whether it wants to crouch. It stands up again only where there is room. */
    crouch: bool(false),
    radius: f32(0.3, { min: 0.01, max: 1e3 }),
    height: f32(1.8, { min: 0.02, max: 1e3 }),
    /** At 0 it is 60% of `height`. */
    crouchHeight: f32(0, { min: 0, max: 1e3 }),
    /** Multiplies `move` while it crouches. */
    crouchSpeedScale: f32(0.5, SIZE),
    stepHeight: f32(0.35, SIZE),
    /** It slides down what is steeper. */
    maxSlope: f32(0.85, { min: 0, max: 1.55 }),
    jumpHeight: f32(1.1, SIZE),
    acceleration: f32(30, SIZE),
    airAcceleration: f32(10, SIZE),
    gravityScale: f32(2, SIZE),
    /** Kilograms, for pushing bodies and being pushed. At 0 it does neither. */
    mass: f32(70, SIZE),
    ...layers,
    /** The engine keeps these. `velocity` may be written. */
    velocity: vec3f(),
    grounded: bool(false),
    crouching: bool(false),
    /** Seconds for which it cannot steer or jump, after a knock-back. */
    stagger: f32(0, SIZE),
    /** That of the platform which it stands on or has leapt from. `velocity` comes on top of it. */
    platformVelocity: vec3f(),
    /** Seconds for which a jump is still wanted, and for which one is still allowed. */
    jumpWish: f32(0, SIZE),
    jumpGrace: f32(0, SIZE),
  },
  physical,
);

export type Settings = Values<(typeof CharacterController)["schema"]>;

/** Of its capsule, standing or crouching. */
export function heightOf(settings: Settings, isCrouching: boolean): number {
  const { radius, height, crouchHeight } = settings;
  const crouched = Math.min(crouchHeight || height * CROUCHED, height);
  return Math.max(isCrouching ? crouched : height, radius * 2);
}

/** What is wrong with its `crouchHeight`, if anything is. */
export function faultOfCrouch({ radius, height, crouchHeight }: Settings): string | undefined {
  if (crouchHeight === 0 || (crouchHeight >= radius * 2 && crouchHeight <= height))
    return undefined;
  return "its crouchHeight must be 0, or from twice its radius up to its height.";
}
