// This and what it imports are all that a worker runs.
import { createNoise2D, createNoise3D } from "simplex-noise";
import { Random } from "../math/random.ts";
import { buildChunk, type ChunkJob, type ChunkSettings } from "./build-chunk.ts";

/** What a generator makes its terrain from. All of it follows the world's seed. */
export interface GeneratorTools {
  /** A block type's number, by its name. Air is 0. */
  block(name: string): number;
  /** Each call makes another field of simplex noise, from −1 to 1, out of the world's seed. */
  noise2d(): (x: number, z: number) => number;
  noise3d(): (x: number, y: number, z: number) => number;
  /** From 0 to 1, by the seed and a place. */
  hash(x: number, y: number, z: number): number;
}

/**
 * Gives a column, which gives each height's block. It must depend on nothing but its arguments.
 * `step` is the blocks between samples: above 1 far away, where detail may be left out.
 */
export type Columns = (x: number, z: number, step: number) => (y: number) => number;

/** A terrain, from `defineGenerator`. */
export interface Generator {
  /** Of its module, which the workers run. */
  readonly url: string;
  create(tools: GeneratorTools): Columns;
}

export function columnsOf(generator: Generator, { seed, names }: ChunkSettings): Columns {
  const random = new Random(seed);
  const next = (): number => random.next();
  return generator.create({
    block(name) {
      if (names.includes(name)) return names.indexOf(name);
      throw new Error(`The generator uses the block "${name}", which the world does not have.`);
    },
    noise2d: () => createNoise2D(next),
    noise3d: () => createNoise3D(next),
    hash: (x, y, z) =>
      new Random(
        seed ^ Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(z, 0x2c1b3c6d),
      ).next(),
  });
}

/** Tells the pool's messages from any others that the worker gets. */
export const WORKER_MESSAGE = "minamo-voxels";

export type WorkerRequest = {
  kind: typeof WORKER_MESSAGE;
  url: string;
  settings: ChunkSettings;
  job: ChunkJob;
};

function serve(generator: Generator): void {
  let columns: Columns | undefined;
  const scope = globalThis as unknown as Worker;
  scope.addEventListener("message", ({ data }: MessageEvent<WorkerRequest>) => {
    // One generator's module may import another's.
    if (data?.kind !== WORKER_MESSAGE || data.url !== generator.url) return;
    columns ??= columnsOf(generator, data.settings);
    const chunk = buildChunk(columns, data.settings, data.job);
    scope.postMessage(
      chunk,
      Object.values(chunk.mesh).map(({ buffer }) => buffer),
    );
  });
}

/**
 * Declares a terrain. Make it the default export of a file named `*.generator.ts`, which the tools
 * then bundle for workers too, and pass `import.meta.url`.
 */
export function defineGenerator(url: string, create: Generator["create"]): Generator {
  const generator = { url, create };
  const { document, Bun: runtime } = globalThis as {
    document?: object;
    Bun?: { isMainThread: boolean };
  };
  if (runtime ? !runtime.isMainThread : !document) serve(generator);
  return generator;
}
