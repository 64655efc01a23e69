import { defineComponent } from "../../ecs/component.ts";
import { f32, rgb } from "../../ecs/field.ts";
import { Transform } from "../../transform/transform.ts";

/** On a camera: bright things glow. */
export const Bloom = defineComponent("Bloom", {
  /** The glow's light, as a part of what is above the threshold. */
  intensity: f32(0.6, { min: 0, max: 100 }),
  /** Exposed brightness at which glowing sets in. */
  threshold: f32(1, { min: 0, max: 1e6 }),
  /** Moves the glow's weight from near its source, at 0, to far from it, at 1. */
  spread: f32(0.65, { min: 0, max: 1 }),
});

/** On a camera: the exposure follows the scene's brightness. `Camera.exposure` still multiplies it. */
export const AutoExposure = defineComponent(
  "AutoExposure",
  {
    /** What the scene's typical luminance is brought to. */
    target: f32(0.18, { min: 1e-6, max: 1e6 }),
    min: f32(0.05, { min: 0, max: 1e9 }),
    max: f32(8, { min: 1e-9, max: 1e9 }),
    /** Seconds to cover about two thirds of a change. */
    adaptation: f32(0.8, { min: 0 }),
  },
  {
    check(world, entity, values): void {
      const held = world.has(entity, AutoExposure)
        ? world.get(entity, AutoExposure)
        : AutoExposure.defaults;
      const { min, max } = { ...held, ...values } as Record<string, number>;
      if (min > max)
        throw new Error(`AutoExposure.min, ${min}, must not be above its max, ${max}.`);
    },
  },
);

/** On a camera: smooths jagged edges, with FXAA. */
export const AntiAliasing = defineComponent("AntiAliasing");

/** A line round the meshes of the entity and of everything under it, seen through walls too. */
export const Outline = defineComponent("Outline", {
  color: rgb("#ffb020"),
  /** Pixels. */
  width: f32(3, { min: 0, max: 16 }),
});

/** A ring on whatever lies under the entity. */
export const SelectionRing = defineComponent(
  "SelectionRing",
  {
    color: rgb("#58e0ff"),
    /** To its outer edge. */
    radius: f32(0.7, { min: 0, max: 1e5 }),
    width: f32(0.07, { min: 0, max: 1e5 }),
    /** Metres below the entity at which the ring has faded out. */
    reach: f32(3, { min: 0, max: 1e5 }),
  },
  { requires: [Transform] },
);
