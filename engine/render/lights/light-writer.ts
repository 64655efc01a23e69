import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS } from "../../math/affine.ts";
import { TransformState } from "../../transform/transform-state.ts";

// Offsets in the `Light` struct of lights/light-data.wgsl.
export const LIGHT_FLOATS = 24;
const POSITION = 0;
export const RANGE = 3;
const COLOR = 4;
export const SHADOW = 7;
const DIRECTION = 8;
const CONE_COSINE = 11;
const AXIS = 12;
const HALF_LENGTH = 15;
const HALF_SIZE = 16;
const CONE_SHARPNESS = 19;
const FADE_RATE = 20;

/** The illuminance, in lux, at which a light with no range of its own is cut off. */
const FAINTEST = 0.002;
/** Keeps squared distances finite in the shaders. */
export const LARGEST = 1e15;

type Columns<Names extends string> = Readonly<Record<Names, Float32Array>>;

/** Fills in one packed light at a time. Each step returns false if the light turns out to be dark. */
export class LightWriter {
  floats = new Float32Array();
  private at = 0;
  /** The entity's world scale along its own axes. */
  private readonly scale = new Float64Array(3);
  private readonly matrices: Float32Array;

  constructor(world: World) {
    this.matrices = world.resource(TransformState).matrices;
  }

  /** Starts light number `index` at the entity's place, with its axes made orthonormal. */
  begin(index: number, entity: Entity): boolean {
    const { floats, matrices, scale } = this;
    const at = index * LIGHT_FLOATS;
    const from = entity * AFFINE_FLOATS;
    this.at = at;
    for (let axis = 0; axis < 3; axis++) {
      const x = matrices[from + axis];
      const y = matrices[from + 4 + axis];
      const z = matrices[from + 8 + axis];
      scale[axis] = Math.sqrt(x * x + y * y + z * z);
    }

    let overlap = 0;
    let positionSum = 0;
    for (let row = 0; row < 3; row++) {
      floats[at + POSITION + row] = matrices[from + row * 4 + 3];
      floats[at + DIRECTION + row] = -matrices[from + row * 4 + 2] / scale[2];
      overlap += (floats[at + DIRECTION + row] * matrices[from + row * 4]) / scale[0];
      positionSum += floats[at + POSITION + row];
    }
    const remainder = Math.sqrt(1 - overlap * overlap);
    for (let row = 0; row < 3; row++) {
      const along = matrices[from + row * 4] / scale[0];
      floats[at + AXIS + row] = (along - overlap * floats[at + DIRECTION + row]) / remainder;
    }
    floats[at + CONE_COSINE] = -2;
    floats[at + HALF_LENGTH] = 0;
    floats[at + SHADOW] = 0;
    return scale[1] > 0 && remainder > 0 && Number.isFinite(positionSum);
  }

  setColor({ color, intensity }: Columns<"color" | "intensity">, entity: Entity): boolean {
    let total = 0;
    for (let channel = 0; channel < 3; channel++) {
      const value = Math.min(color[entity * 3 + channel] * intensity[entity], LARGEST);
      this.floats[this.at + COLOR + channel] = value;
      total += Math.abs(value);
    }
    return total > 0;
  }

  setGlow(store: Columns<"color" | "intensity" | "range">, entity: Entity): boolean {
    const { range, intensity } = store;
    const reach =
      range[entity] === Infinity ? Math.sqrt(intensity[entity] / FAINTEST) : range[entity];
    this.floats[this.at + RANGE] = Math.min(reach, LARGEST);
    return reach > 1 / LARGEST && this.setColor(store, entity);
  }

  setCone({ angle, softness }: Columns<"angle" | "softness">, entity: Entity): boolean {
    const outer = Math.fround(Math.cos(Math.min(angle[entity], Math.PI / 2)));
    const inner = Math.cos(angle[entity] * (1 - softness[entity]));
    this.floats[this.at + CONE_COSINE] = outer;
    // Even a hard edge fades a little, so that rounding cannot decide whether a pixel is lit.
    this.floats[this.at + CONE_SHARPNESS] = 1 / Math.max(inner - outer, (1 - outer) * 0.02);
    return angle[entity] > 0 && outer < 1;
  }

  setSegment({ length }: Columns<"length">, entity: Entity): boolean {
    this.floats[this.at + HALF_LENGTH] = Math.min((length[entity] * this.scale[0]) / 2, LARGEST);
    return length[entity] >= 0;
  }

  setBox({ size, innerSize }: Columns<"size" | "innerSize">, entity: Entity): boolean {
    const { floats, at, scale } = this;
    let squaredDiagonal = 0;
    for (let axis = 0; axis < 3; axis++) {
      const outer = (size[entity * 3 + axis] * scale[axis]) / 2;
      const inner = (Math.max(innerSize[entity * 3 + axis], 0) * scale[axis]) / 2;
      if (!(outer > 1 / LARGEST)) return false;
      floats[at + HALF_SIZE + axis] = outer;
      floats[at + FADE_RATE + axis] = 1 / Math.max(outer - inner, outer * 0.002);
      squaredDiagonal += outer * outer;
    }
    floats[at + RANGE] = Math.sqrt(squaredDiagonal);
    return true;
  }
}
