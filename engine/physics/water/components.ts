import { defineBuiltInComponent } from "../../ecs/component.ts";
import { bool, f32 } from "../../ecs/field.ts";
import { CharacterController } from "../character/component.ts";
import { RigidBody, SIZE } from "../components.ts";

export const Buoyancy = defineBuiltInComponent(
  "Buoyancy",
  {
    /** Kilograms a cubic metre, where water has 1,000. At 0 it is its mass over its colliders' volume. */
    density: f32(0, SIZE),
    /** Multiplies the water's resistance to moving, and to turning. */
    drag: f32(1, { min: 0, max: 1e3 }),
    angularDrag: f32(1, { min: 0, max: 1e3 }),
    /** The engine keeps these: the share of its volume that is under water, */
    submerged: f32(0, { min: 0, max: 1 }),
    /** and the seconds for which it has lain still there. */
    stillTime: f32(0, SIZE),
  },
  { requires: [RigidBody], inPlay: ["submerged", "stillTime"] },
);

export const Swimmer = defineBuiltInComponent(
  "Swimmer",
  {
    /** Multiplies the controller's `move` while it swims. */
    speedScale: f32(0.6, SIZE),
    /** The share of its height that is under water as it floats. In shallower water it wades. */
    floatDepth: f32(0.75, { min: 0.1, max: 1 }),
    /** Metres a second at which it drifts up when left alone. At 0 it stays at its depth. */
    floatSpeed: f32(0.8, SIZE),
    /** It climbs a bank that is at most this many metres above the water. */
    climbHeight: f32(0.7, SIZE),
    /** The engine keeps these. */
    swimming: bool(false),
    climbing: bool(false),
    /** The share of its height that is under water. */
    submerged: f32(0, { min: 0, max: 1 }),
  },
  { requires: [CharacterController], inPlay: ["swimming", "climbing", "submerged"] },
);
