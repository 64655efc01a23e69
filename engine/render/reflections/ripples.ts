// Ripples are a pure function of game time, so they need no saving and are the same in every view.
import type { Store } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { Random } from "../../math/random.ts";
import type { Water } from "../../scene/water.ts";
import type { WaterShape } from "../../scene/water-shape.ts";

export const GENERATORS = 8;
export const MOST_SPLASHES = 8;
export const SPLASH_SECONDS = 4;
/** Floats in the `Ripple` struct of reflections/water-data.wgsl. */
export const RIPPLE_FLOATS = 8;

const GRAVITY = 9.81;
const TURN = Math.PI * 2;
const SPLASH_WAVELENGTH = 0.28;
const SPLASH_SPEED = 0.85;

type Waters = Store<typeof Water.schema>;

/** Metres for each unit of the mesh, along its X and its Z. */
export type PlaneScale = Float64Array;

const random = new Random();

/**
 * Each generator swells and dies away over several seconds, then starts again with another place,
 * wavelength and height. Their lives differ in length, so the whole never repeats.
 */
export function writeGenerators(
  waters: Waters,
  entity: Entity,
  { shore, surface: { box } }: WaterShape,
  scale: PlaneScale,
  seconds: number,
  out: Float32Array,
  start: number,
): void {
  for (let generator = 0; generator < GENERATORS; generator++) {
    const life = 9 + generator * 1.37;
    const clock = seconds + life * (1 + generator * 0.618);
    const age = clock % life;
    random.state =
      Math.imul(waters.seed[entity] + 1, 0x9e3779b1) ^
      (Math.floor(clock / life) * 7919 + generator * 104_729);

    let x = box[0] + random.range(-1, 1) * box[4];
    let z = box[2] + random.range(-1, 1) * box[6];
    if (waters.ripplesFrom[entity] === "shore") {
      const point = random.pick(shore);
      x = point[0];
      z = point[1];
    }
    // Together the generators span three octaves.
    const octave = ((generator + random.next()) / GENERATORS - 0.5) * 3;
    const wavenumber = TURN / (waters.wavelength[entity] * 2 ** octave);
    const frequency = Math.sqrt(GRAVITY * wavenumber) * waters.rippleSpeed[entity];
    const swell = Math.sin((Math.PI * age) / life) * random.range(0.7, 1.3);

    const at = start + generator * RIPPLE_FLOATS;
    out[at] = x * scale[0] + waters.flow[entity * 2] * age;
    out[at + 1] = z * scale[1] + waters.flow[entity * 2 + 1] * age;
    out[at + 2] = wavenumber;
    out[at + 3] = waters.rippleStrength[entity] * swell * Math.SQRT1_2;
    out[at + 4] = (frequency * age) % TURN;
    out[at + 5] = 0;
    out[at + 6] = 0;
  }
}

/** Each live splash is a short train of rings that spreads and fades. Returns how many there are. */
export function writeSplashes(
  waters: Waters,
  entity: Entity,
  seconds: number,
  out: Float32Array,
  start: number,
): number {
  let count = 0;
  for (const { x, z, strength, time } of waters.splashes[entity]) {
    const age = seconds - time;
    if (age <= 0 || age >= SPLASH_SECONDS || count === MOST_SPLASHES) continue;
    const wavenumber = TURN / (SPLASH_WAVELENGTH * (1 + age * 0.25));
    const radius = SPLASH_SPEED * age;
    const fade = (1 - age / SPLASH_SECONDS) ** 2 * Math.min(age * 12, 1);

    const at = start + count++ * RIPPLE_FLOATS;
    out[at] = x + waters.flow[entity * 2] * age;
    out[at + 1] = z + waters.flow[entity * 2 + 1] * age;
    out[at + 2] = wavenumber;
    out[at + 3] = (0.45 * strength * fade) / Math.sqrt(1 + radius);
    // On water the crests outrun their train.
    out[at + 4] = wavenumber * radius * 1.5;
    out[at + 5] = radius;
    out[at + 6] = 1 / (0.12 + radius * 0.22);
  }
  return count;
}
