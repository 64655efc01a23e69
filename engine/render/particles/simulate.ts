import { mat4, vec3n } from "wgpu-matrix";
import emitterSource from "../../../shaders/particles/emitter.wgsl" with { type: "text" };
import source from "../../../shaders/particles/simulate.wgsl" with { type: "text" };
import type { Entity } from "../../ecs/entity.ts";
import type { Numbers } from "../../math/types.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { getDisplayedMatrix } from "../../transform/world-space.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { shadersIn } from "../gpu/shader.ts";
import type { PassContext } from "../graph/pass-context.ts";
import { shaderModules } from "../shader-modules.ts";
import { windOf } from "../wind.ts";
import {
  BROODS,
  type Brood,
  type Emission,
  type EmitterSettings,
  longestLife,
  MOST_PARTICLES,
  SHAPES,
} from "./emission.ts";

const define = shadersIn("particles");
export const particleModule = define("emitter", emitterSource, shaderModules.noise);
const shader = define("simulate", source, particleModule);

const PARTICLE_BYTES = 32;
/** In the `Emitter` struct of particles/simulate.wgsl. */
const EMITTER_FLOATS = 40;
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

function packBroods(broods: readonly Brood[]): Uint32Array {
  const words = new Uint32Array(BROODS * 4);
  const floats = new Float32Array(words.buffer);
  for (const [index, { count, firstSerial, age, spacing }] of broods.entries()) {
    words.set([Math.min(count, MOST_PARTICLES), firstSerial], index * 4);
    floats.set([age, spacing], index * 4 + 2);
  }
  return words;
}

function reachOf(settings: EmitterSettings, matrix: Float32Array, wind: number[]): number {
  const { speed, acceleration, turbulence, extent, size, stretch } = settings;
  const life = longestLife(settings) + stretch;
  const fastest = Math.max(...speed.map(Math.abs)) + vec3n.length(wind);
  const push = vec3n.length(acceleration) + turbulence * 4;
  const shape = vec3n.length(vec3n.multiply(extent, mat4.getScaling(matrix))) / 2;
  return shape + fastest * life + (push * life * life) / 2 + Math.max(...size);
}

export function simulate(
  pass: PassContext,
  entity: Entity,
  emission: Emission,
  settings: EmitterSettings,
): void {
  const { world } = pass;
  const { elapsed } = world.time;
  const { seconds, broods, room } = emission.advance(settings, elapsed);
  const matrix = getDisplayedMatrix(world, entity);
  const origin = [matrix[12], matrix[13], matrix[14]];
  const [from, to] = settings.follows
    ? [vec3n.zero(), vec3n.zero()]
    : [emission.origin ?? origin, origin];
  const [windX, windZ] = windOf(world);
  const wind = vec3n.scale([windX, 0, windZ], settings.wind);
  emission.moveTo(origin, reachOf(settings, matrix, wind), longestLife(settings));
  if (!emission.isBusy) return;
  if (room > MOST_PARTICLES) {
    const owner = `The ParticleEmitter of ${labelOf(world, entity)}`;
    world.log.warn(`${owner} has room for ${MOST_PARTICLES} particles. The oldest go early.`);
  }

  const ring = ringFor(pass, emission, Math.min(room, MOST_PARTICLES));
  const floats = new Float32Array(EMITTER_FLOATS);
  floats.set(matrix.subarray(0, 12));
  const rows: [Numbers, number][] = [
    [to, seconds],
    [from, settings.drag],
    [vec3n.scale(settings.extent, 0.5), settings.spread],
    [settings.acceleration, settings.turbulence],
    [wind, elapsed],
  ];
  for (const [row, [vector, fourth]] of rows.entries()) {
    floats.set(vector, 12 + row * 4);
    floats[15 + row * 4] = fourth;
  }
  floats.set(settings.speed, 32);
  floats.set(settings.life, 34);
  const whole = [ring.head, ring.capacity, emission.seed, SHAPES.indexOf(settings.shape)];
  new Uint32Array(floats.buffer).set(whole, floats.length - 4);
  pass.dispatch(shader, {
    workgroups: [ring.capacity / WORKGROUP],
    defines: { BROODS },
    bind: { emitter: floats, broods: packBroods(broods), particles: ring.buffer },
  });
  ring.head = broods.reduce((head, { count }) => head + count, ring.head) % ring.capacity;
}
