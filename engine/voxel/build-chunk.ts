import type { Vec3 } from "../math/types.ts";
import type { Columns } from "./generator.ts";
import { type ChunkMesh, meshChunk } from "./mesher.ts";
import { CHUNK, indexOf, PAD, Shape, SIDE } from "./volume.ts";

/** What workers know of the world. Lists are by block number. */
export interface ChunkSettings {
  readonly seed: number;
  readonly names: readonly string[];
  readonly shapes: Uint8Array;
  /** Eight each: linear rgb and dryness, then the weights of the four textures. */
  readonly looks: Float32Array;
  readonly lamps: Uint8Array;
}

export interface ChunkJob {
  /** Its least block. */
  readonly corner: Vec3;
  /** Blocks along a side of each of its cells. */
  readonly step: number;
  /** Pairs of a place in the volume and a block number. */
  readonly edits: readonly number[];
}

export interface BuiltChunk {
  readonly mesh: ChunkMesh;
  /** How many of the indices are the surface. The rest are skirts. */
  readonly surfaceCount: number;
  /** In fours, in metres from the corner: x, y, z and the length along X of a strip of water. */
  readonly water: number[];
  /** In fours: x, y, z and the block number. */
  readonly lamps: number[];
}

/** The chunk's cells, with two more on every side. */
export function fillVolume(columns: Columns, { corner, step, edits }: ChunkJob): Uint8Array {
  const volume = new Uint8Array(SIDE ** 3);
  const [left, bottom, back] = corner.map((part) => part - PAD * step + (step >> 1));
  for (let z = 0, at = 0; z < SIDE; z++) {
    for (let x = 0; x < SIDE; x++) {
      const column = columns(left + x * step, back + z * step, step);
      for (let y = 0; y < SIDE; y++) volume[at++] = column(bottom + y * step);
    }
  }
  for (let at = 0; at < edits.length; at += 2) volume[edits[at]] = edits[at + 1];
  return volume;
}

export function buildChunk(columns: Columns, settings: ChunkSettings, job: ChunkJob): BuiltChunk {
  const { step } = job;
  const volume = fillVolume(columns, job);
  const [water, lamps]: number[][] = [[], []];
  for (let z = 0; z < CHUNK; z++) {
    for (let y = 0; y < CHUNK; y++) {
      for (let x = 0, last = -2; x < CHUNK; x++) {
        const at = indexOf(x, y, z);
        if (step === 1 && settings.lamps[volume[at]]) lamps.push(x, y, z, volume[at]);
        if (
          settings.shapes[volume[at]] !== Shape.Liquid ||
          settings.shapes[volume[at + 1]] !== Shape.None
        )
          continue;
        if (last === x - 1) water[water.length - 1] += step;
        else water.push(x * step, (y + 1) * step, z * step, step);
        last = x;
      }
    }
  }
  return { ...meshChunk(volume, settings, step), water, lamps };
}
