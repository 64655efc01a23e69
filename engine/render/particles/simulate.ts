import { mat4, vec3n } from "wgpu-matrix";
import emitterSource from "../../../shaders/particles/emitter.wgsl" with { type: "text" };
import source from "../../../shaders/particles/simulate.wgsl" with { type: "text" };
import type { Numbers } from "../../math/types.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { shadersIn } from "../gpu/shader.ts";
import type { PassContext } from "../graph/pass-context.ts";
import { shaderModules } from "../shader-modules.ts";
import { windOf } from "../wind.ts";
import {
  type Brood,
  type Emission,
  type EmitterSettings,
  longestLife,
  MOST_PARTICLES,
  originOf,
  SHAPES,
} from "./emission.ts";

const define = shadersIn("particles");
export const particleModule = define("emitter", emitterSource, shaderModules.noise);
const shader = define("simulate", source, particleModule);

const PARTICLE_BYTES = 32;
/** In the `Emitter` and `Brood` structs of particles/simulate.wgsl. */
const EMITTER_FLOATS = 28;
const BROOD_FLOATS = 24;
const WORKGROUP = 64;

/** An emitter's particles. New ones replace the oldest. */
export interface Ring {
  readonly buffer: GPUBuffer;
  readonly capacity: number;
  head: number;
}

export const rings = (gpu: Gpu): AgingCache<Emission, Ring> =>
  gpu.createCache(({ buffer }) => gpu.destroy(buffer));

/** A ring that grows keeps its particles, oldest first. */
function ringFor({ gpu }: PassContext, emission: Emission, room: number): Ring {
  const old = gpu.state(rings).find(emission);
  if (old && old.capacity >= room) return old;
  const wanted = Math.ceil(Math.max(room, (old?.capacity ?? 0) * 1.5, 1) / WORKGROUP) * WORKGROUP;
  const capacity = Math.min(wanted, MOST_PARTICLES);
  const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
  const buffer = gpu.createBuffer(
    "Particles",
    capacity * PARTICLE_BYTES,
    STORAGE | COPY_SRC | COPY_DST,
  );
  if (old) {
    // On an encoder of its own, as the old buffer is destroyed before the frame's is submitted.
    const copier = gpu.device.createCommandEncoder();
    const [head, size] = [old.head * PARTICLE_BYTES, old.buffer.size];
    copier.copyBufferToBuffer(old.buffer, head, buffer, 0, size - head);
    copier.copyBufferToBuffer(old.buffer, 0, buffer, size - head, head);
    gpu.device.queue.submit([copier.finish()]);
  }
  return gpu.state(rings).add(emission, { buffer, capacity, head: old?.capacity ?? 0 });
}

/** Particles that follow their emitter are kept relative to its origin. */
function packBroods(broods: readonly Brood[], follows: boolean): Float32Array {
  const floats = new Float32Array(Math.max(1, broods.length) * BROOD_FLOATS);
  const words = new Uint32Array(floats.buffer);
  for (const [index, { count, firstSerial, age, spacing, pose, drift }] of broods.entries()) {
    const at = index * BROOD_FLOATS;
    floats.set(pose.subarray(0, 12), at);
    if (!follows) floats.set([...originOf(pose), 0, ...drift], at + 12);
    floats[at + 15] = age;
    floats[at + 19] = spacing;
    words.set([Math.min(count, MOST_PARTICLES), firstSerial], at + 20);
  }
  return floats;
}

function reachOf(settings: EmitterSettings, matrix: Float32Array, wind: number[]): number {
  const { speed, acceleration, turbulence, extent, size, stretch } = settings;
  const life = longestLife(settings) + stretch;
  const fastest = Math.max(...speed.map(Math.abs)) + vec3n.length(wind);
  const push = vec3n.length(acceleration) + turbulence * 4;
  const shape = vec3n.length(vec3n.multiply(extent, mat4.getScaling(matrix))) / 2;
  return shape + fastest * life + (push * life * life) / 2 + Math.max(...size);
}

/** Brings the particles up to the drawn moment. Returns how many the emitter needs room for. */
export function simulate(
  pass: PassContext,
  emission: Emission,
  pose: Float32Array,
  jumpTime?: number,
): number {
  const { world } = pass;
  const { elapsed } = world.time;
  const { settings, shift } = emission;
  const { seconds, broods, room } = emission.advance(elapsed, pose, jumpTime);
  const [windX, windZ] = windOf(world);
  const wind = vec3n.scale([windX, 0, windZ], settings.wind);
  const reaches = [{ pose }, ...broods].map((each) => reachOf(settings, each.pose, wind));
  emission.moveTo(pose, broods, Math.max(...reaches));
  emission.shift = [0, 0, 0];
  if (!emission.isBusy) return 0;

  const ring = ringFor(pass, emission, Math.min(room, MOST_PARTICLES));
  const floats = new Float32Array(EMITTER_FLOATS);
  const rows: [Numbers, number][] = [
    [settings.follows ? vec3n.zero() : shift, seconds],
    [vec3n.scale(settings.extent, 0.5), settings.spread],
    [settings.acceleration, settings.turbulence],
    [wind, elapsed],
  ];
  for (const [row, [vector, fourth]] of rows.entries()) {
    floats.set(vector, row * 4);
    floats[row * 4 + 3] = fourth;
  }
  floats.set([...settings.speed, ...settings.life, settings.drag], 16);
  const births = broods.reduce((sum, { count }) => sum + Math.min(count, MOST_PARTICLES), 0);
  const shape = SHAPES.indexOf(settings.shape);
  new Uint32Array(floats.buffer).set([births, ring.head, ring.capacity, emission.seed, shape], 21);
  pass.dispatch(shader, {
    workgroups: [ring.capacity / WORKGROUP],
    bind: { emitter: floats, broods: packBroods(broods, settings.follows), particles: ring.buffer },
  });
  ring.head = (ring.head + births) % ring.capacity;
  return room;
}
