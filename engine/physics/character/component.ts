import { defineBuiltInComponent } from "../../ecs/component.ts";
import { bool, f32, vec3f } from "../../ecs/field.ts";
import { layers, physical, SIZE } from "../components.ts";

export const CharacterController = defineBuiltInComponent(
  "CharacterController",
  {
    /** What is wanted, in metres a second. Y is ignored. */
    move: vec3f(),
    radius: f32(0.3, { min: 0.01, max: 1e3 }),
    height: f32(1.8, { min: 0.02, max: 1e3 }),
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
    /** The engine keeps these. `velocity` may be written, for a knock-back. */
    velocity: vec3f(),
    grounded: bool(false),
    /** That of the platform which it stands on or has leapt from. `velocity` comes on top of it. */
    platformVelocity: vec3f(),
    /** Seconds for which a jump is still wanted, and for which one is still allowed. */
    jumpWish: f32(0, SIZE),
    jumpGrace: f32(0, SIZE),
  },
  physical,
);
