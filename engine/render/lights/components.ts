// Lights shine along their entity's −Z, and reach nothing beyond their volume. As in glTF, `range`
// and `intensity` ignore the entity's scale; lengths and sizes follow it; a zero scale is off.
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32, rgb, vec3f } from "../../ecs/field.ts";
import { Transform } from "../../transform/transform.ts";

const POSITIVE = { min: 0 };
const placed = { requires: [Transform] };

const glowing = {
  color: rgb(),
  /** Candela. */
  intensity: f32(20, POSITIVE),
  /** Metres at which the light has faded to nothing. Infinity picks one from the intensity. */
  range: f32(10, POSITIVE),
};

const cone = {
  /** From the axis to the edge of the beam. */
  angle: f32(Math.PI / 5, { min: 0, max: Math.fround(Math.PI / 2) }),
  /** The part of the angle over which the beam fades out. */
  softness: f32(0.3, { min: 0, max: 1 }),
};

/** Along the entity's X, centred on it. */
const segment = { length: f32(2, POSITIVE) };

/** Shines evenly all round, out to `range`. */
export const PointLight = defineBuiltInComponent("PointLight", glowing, placed);

/** Shines along −Z in a cone, out to `range`. */
export const SpotLight = defineBuiltInComponent("SpotLight", { ...glowing, ...cone }, placed);

/** A point light swept along a segment, like a fluorescent tube. */
export const CapsuleLight = defineBuiltInComponent(
  "CapsuleLight",
  { ...glowing, ...segment },
  placed,
);

/** A spot light swept along a segment, like a strip that washes a wall. */
export const WedgeLight = defineBuiltInComponent(
  "WedgeLight",
  { ...glowing, ...cone, ...segment },
  placed,
);

/** Parallel light inside a box centred on the entity, like sun through a window. */
export const BoxLight = defineBuiltInComponent(
  "BoxLight",
  {
    color: rgb(),
    /** Lux. */
    intensity: f32(3, POSITIVE),
    /** The light is full inside `innerSize`, and fades to nothing at `size`. */
    size: vec3f([2, 2, 2]),
    innerSize: vec3f([1, 1, 1]),
  },
  placed,
);

/** The sun or the moon. `intensity` is in lux: π shows a white surface as white. */
export const DirectionalLight = defineBuiltInComponent(
  "DirectionalLight",
  { color: rgb(), intensity: f32(2.5, POSITIVE) },
  placed,
);

/** Light from all around. At `intensity` 1 a white surface shows `color`. Several add up. */
export const AmbientLight = defineBuiltInComponent("AmbientLight", {
  color: rgb(),
  intensity: f32(0.3, POSITIVE),
  /** Multiplies the light that comes from below. */
  groundTint: rgb([0.5, 0.5, 0.5]),
});
