import { texture } from "../../assets/texture.ts";
import { defineBuiltInComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, type Field, f32, json, oneOf, u32, vec2f, vec3f } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import { missingComponent, type World } from "../../ecs/world.ts";
import { type Color, parseColor } from "../../math/color.ts";
import { Transform } from "../../transform/transform.ts";
import { isPresented } from "../presentation.ts";
import { CURVE_KEYS, MOST_PARTICLES, SHAPES } from "./emission.ts";
import { Emissions } from "./emissions.ts";

const AMOUNT = { min: 0, max: 1e6 };

/** Values that are evenly spaced over a particle's life. */
function curve<Key>(
  initial: Key[],
  keys: string,
  isKey: (key: unknown) => boolean,
): Field<Key[], Key[], Key[][]> {
  const isCurve = (input: unknown): boolean =>
    Array.isArray(input) && input.length >= 1 && input.length <= CURVE_KEYS && input.every(isKey);
  return {
    ...json(initial),
    expected: `a list of 1 to ${CURVE_KEYS} ${keys}`,
    parse: (input) => (isCurve(input) ? input : undefined),
  };
}

const amounts = (...initial: number[]): Field<number[], number[], number[][]> =>
  curve(initial, "numbers of 0 or more", (key) => Number.isFinite(key) && (key as number) >= 0);

export const ParticleEmitter = defineBuiltInComponent(
  "ParticleEmitter",
  {
    /** Particles a second, and at once when the component is added. */
    rate: f32(20, AMOUNT),
    burst: u32(0, { max: MOST_PARTICLES }),
    /** It starts as if it had been running for a whole life. */
    prewarm: bool(false),
    /** Where they are born, and that shape's sides. A disc lies in XZ. */
    shape: oneOf(...SHAPES),
    extent: vec3f([1, 1, 1]),
    /** The least and the most, in seconds and in metres a second. */
    life: vec2f([1, 2]),
    speed: vec2f([0.5, 1]),
    /** The widest angle from the entity's +Y at which they leave. π is every way. */
    spread: f32(0.3, { min: 0, max: 3.2 }),
    acceleration: vec3f(),
    /** Per second: how quickly they take on the air's speed, which is `wind` times the `Wind`. */
    drag: f32(0, AMOUNT),
    wind: f32(0, AMOUNT),
    /** Metres a second squared of swirl. */
    turbulence: f32(0, AMOUNT),
    /** They move along with the entity, rather than stay behind. */
    follows: bool(false),
    /** Over a life. `size` is in metres across. */
    color: curve<Color>(["#ffffff"], "colours", (key) => parseColor(key) !== undefined),
    size: amounts(0.1),
    opacity: amounts(1, 1, 0),
    /** Each is smaller by up to this share. */
    sizeVariation: f32(0.3, { min: 0, max: 1 }),
    /** `"glow"` adds light. `"unlit"` and `"lit"` cover what is behind. */
    look: oneOf("glow", "unlit", "lit"),
    glow: f32(1, AMOUNT),
    /** Null is a soft disc. */
    sprite: texture("color"),
    /** The most radians a second. */
    spin: f32(0, AMOUNT),
    /** Draws each as a streak of this many seconds' travel. */
    stretch: f32(0, AMOUNT),
    /** Metres over which they fade as they meet a surface. */
    softness: f32(0.1, AMOUNT),
  },
  {
    requires: [Transform],
    onWrite(world, entity): void {
      if (!isPresented(world)) return;
      world.resource(Emissions).write(entity, world.get(entity, ParticleEmitter));
    },
    onErase: (world, entity) => world.resource(Emissions).end(entity),
  },
);

/** Sends out a burst from the entity's ParticleEmitter, as it is placed and turned at this moment. */
export function emitParticles(world: World, entity: Entity, count: number): void {
  if (!world.has(entity, ParticleEmitter)) throw missingComponent(world, entity, ParticleEmitter);
  if (!(Number.isInteger(count) && count >= 0)) {
    throw new Error(`A burst needs a whole number of particles, not ${describe(count)}.`);
  }
  world.resource(Emissions).burst(entity, count);
}
