import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { BOX_FLOATS } from "../../math/bounds.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { Water } from "../../scene/water.ts";
import { isWetCell, MASK_SIZE, openDepthOf, type WaterShape } from "../../scene/water-shape.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { type View, Views } from "../view.ts";
import { type Reflector, Reflectors } from "./reflectors.ts";
import {
  GENERATORS,
  MOST_SPLASHES,
  RIPPLE_FLOATS,
  writeGenerators,
  writeSplashes,
} from "./ripples.ts";

// Offsets in the `Waters` and `WaterBody` structs of reflections/water-data.wgsl.
const HEADER_FLOATS = 4;
const PLANE = 0;
const AXES = 4;
const EXTENT = 12;
const COLOR = 16;
const SETTINGS = 19;
const RIPPLES = 32;
const MASK = RIPPLES + (GENERATORS + MOST_SPLASHES) * RIPPLE_FLOATS;
const BODY_FLOATS = MASK + (MASK_SIZE * MASK_SIZE) / 32;
const SETTING_NAMES = [
  "reflectance",
  "minOpacity",
  "opaqueDepth",
  "shoreDepth",
  "roughness",
  "refraction",
  "rippleStrength",
  "wavelength",
  "caustics",
  "thrownLight",
] as const;
const FLOOR = SETTINGS + SETTING_NAMES.length;

/** Metres round a body in which it may light what is in view, though it is out of view itself. */
const LIGHT_REACH = 6;

const reach = new Float32Array(BOX_FLOATS);
const reachesInto = (view: View): boolean => view.frustum.touchesBox(reach, 0);

function isOverEye(water: Reflector, camera: View): boolean {
  const isWithin = (axis: number): boolean =>
    Math.abs(camera.worldFromView[12 + axis] - reach[axis]) <= reach[4 + axis];
  return water.heightOfEye(camera) < 0 && isWithin(0) && isWithin(2);
}

/** The bodies of water that matter to this frame, packed for the GPU. */
class WaterBodyList {
  /** A body's place here is its index in the shaders. The farthest from the eye comes first. */
  readonly bodies: Reflector[] = [];
  /** The body that the camera is in, or −1. */
  submergedIn = -1;
  castsLight = false;
  private floats = new Float32Array(HEADER_FLOATS);
  private words = new Uint32Array(this.floats.buffer);
  private buffer: GPUBuffer | undefined;
  private readonly scale = new Float64Array(2);

  /** The packed bodies, uploaded once a frame. */
  bufferOn(gpu: Gpu): GPUBuffer {
    this.buffer ??= gpu.upload(
      this.floats.subarray(0, HEADER_FLOATS + this.bodies.length * BODY_FLOATS),
    );
    return this.buffer;
  }

  collect(world: World): void {
    const { camera, others } = world.resource(Views);
    const { bodies } = this;
    bodies.length = 0;
    for (const water of world.resource(Reflectors).waters) {
      for (let part = 0; part < BOX_FLOATS; part++)
        reach[part] = water.box[part] + (part < 4 ? 0 : LIGHT_REACH);
      // However deep the eye is, the water that it is in counts.
      if (isOverEye(water, camera) || reachesInto(camera) || others.some(reachesInto))
        bodies.push(water);
    }
    bodies.sort((a, b) => Math.abs(b.heightOfEye(camera)) - Math.abs(a.heightOfEye(camera)));

    if (HEADER_FLOATS + bodies.length * BODY_FLOATS > this.floats.length) {
      this.floats = new Float32Array(HEADER_FLOATS + nextPowerOfTwo(bodies.length) * BODY_FLOATS);
      this.words = new Uint32Array(this.floats.buffer);
    }
    this.words[0] = bodies.length;
    this.buffer = undefined;
    this.submergedIn = -1;
    this.castsLight = false;
    for (let index = 0; index < bodies.length; index++) {
      const at = HEADER_FLOATS + index * BODY_FLOATS;
      this.packPlace(bodies[index], world.store(Water).depth[bodies[index].entity], at);
      this.packLook(world, bodies[index], at);
      if (!camera.lens.isOrthographic && this.holdsEye(at, camera)) this.submergedIn = index;
    }
    this.words[1] = Math.max(this.submergedIn, 0);
  }

  private packPlace(
    { rows, plane, mesh: { box }, shape }: Reflector,
    depth: number,
    at: number,
  ): void {
    const { floats, scale } = this;
    floats.set(plane, at + PLANE);
    for (let side = 0; side < 2; side++) {
      const column = side * 2;
      const axisAt = at + AXES + side * 4;
      scale[side] = Math.sqrt(rows[column] ** 2 + rows[4 + column] ** 2 + rows[8 + column] ** 2);
      floats[axisAt + 3] = 0;
      for (let row = 0; row < 3; row++) {
        floats[axisAt + row] = rows[row * 4 + column] / scale[side];
        floats[axisAt + 3] -= floats[axisAt + row] * rows[row * 4 + 3];
      }
      floats[at + EXTENT + side] = (box[column] - box[4 + column]) * scale[side];
      floats[at + EXTENT + 2 + side] = 2 * box[4 + column] * scale[side];
    }
    const { floor, mask } = shape as WaterShape;
    const upwardScale = Math.abs(plane[0] * rows[1] + plane[1] * rows[5] + plane[2] * rows[9]);
    const shorterSide = Math.min(floats[at + EXTENT + 2], floats[at + EXTENT + 3]);
    const openDepth = openDepthOf(depth, shorterSide);
    floats[at + FLOOR] = floor === -Infinity ? -openDepth : floor * upwardScale;
    this.words.set(mask, at + MASK);
  }

  private packLook(world: World, { entity, shape }: Reflector, at: number): void {
    const { floats } = this;
    const waters = world.store(Water);
    const { elapsed } = world.time;
    for (let part = 0; part < 3; part++)
      floats[at + COLOR + part] = waters.color[entity * 3 + part];
    for (let index = 0; index < SETTING_NAMES.length; index++) {
      floats[at + SETTINGS + index] = waters[SETTING_NAMES[index]][entity];
    }
    floats[at + FLOOR + 2] = (elapsed * waters.rippleSpeed[entity] * 2.5) % (2 * Math.PI);
    this.castsLight ||= waters.caustics[entity] > 0 || waters.thrownLight[entity] > 0;

    writeGenerators(waters, entity, shape as WaterShape, this.scale, elapsed, floats, at + RIPPLES);
    const splashesAt = at + RIPPLES + GENERATORS * RIPPLE_FLOATS;
    this.words[at + FLOOR + 1] =
      GENERATORS + writeSplashes(waters, entity, elapsed, floats, splashesAt);
  }

  private holdsEye(at: number, camera: View): boolean {
    const { floats } = this;
    const height = this.measureEye(at + PLANE, camera);
    const x = Math.floor(
      ((this.measureEye(at + AXES, camera) - floats[at + EXTENT]) / floats[at + EXTENT + 2]) *
        MASK_SIZE,
    );
    const z = Math.floor(
      ((this.measureEye(at + AXES + 4, camera) - floats[at + EXTENT + 1]) /
        floats[at + EXTENT + 3]) *
        MASK_SIZE,
    );
    if (height >= 0 || height < floats[at + FLOOR]) return false;
    return isWetCell(this.words, x, z, at + MASK);
  }

  /** The eye's distance from the plane that is packed at `at`. */
  private measureEye(at: number, { worldFromView }: View): number {
    let sum = 0;
    for (let part = 0; part < 4; part++) sum += this.floats[at + part] * worldFromView[12 + part];
    return sum;
  }
}

export const WaterBodies = defineResource("WaterBodies", () => new WaterBodyList());

export const collectWaterBodies = defineSystem({
  name: "collectWaterBodies",
  phase: "render",
  after: ["collectReflectionPlanes"],
  run: (world) => world.resource(WaterBodies).collect(world),
});
