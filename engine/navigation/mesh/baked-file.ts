// A stored mesh. It is all little-endian 32-bit words, apart from the signature and the tiles:
//   "MINAMNAV", the format's version, a checksum of the rest, the recipe's hash, the count of tiles
//   for each tile: x, z, the scenery's hash, the hash of all its ingredients, a length, its bytes
import { mixWord } from "../hash.ts";
import { TileData } from "./tile-data.ts";
import { keyOf } from "./tile-grid.ts";

const SIGNATURE = "MINAMNAV";
const VERSION = 1;
const [VERSION_AT, CHECKSUM_AT, RECIPE_AT, COUNT_AT, TILES_AT] = [2, 3, 4, 5, 6];
const TILE_WORDS = 5;

export interface BakedTile {
  readonly x: number;
  readonly z: number;
  readonly sceneryHash: number;
  readonly hash: number;
  /** Missing if there is nowhere to stand in it. */
  readonly bytes: Uint8Array | undefined;
}

export interface BakedMesh {
  readonly recipeHash: number;
  /** By key. */
  readonly tiles: ReadonlyMap<number, BakedTile>;
}

const checksumOf = (words: Uint32Array): number => words.subarray(RECIPE_AT).reduce(mixWord, 1);

export function writeBakedMesh(recipeHash: number, tiles: readonly BakedTile[]): Uint8Array {
  const wordsOf = ({ bytes }: BakedTile): number => TILE_WORDS + (bytes?.length ?? 0) / 4;
  const words = new Uint32Array(tiles.reduce((sum, tile) => sum + wordsOf(tile), TILES_AT));
  const file = new Uint8Array(words.buffer);
  new TextEncoder().encodeInto(SIGNATURE, file);
  words.set([VERSION, 0, recipeHash, tiles.length], VERSION_AT);
  let at = TILES_AT;
  for (const tile of tiles) {
    const { x, z, sceneryHash, hash, bytes = [] } = tile;
    words.set([x, z, sceneryHash, hash, bytes.length], at);
    file.set(bytes, (at + TILE_WORDS) * 4);
    at += wordsOf(tile);
  }
  words[CHECKSUM_AT] = checksumOf(words);
  return file;
}

/** Throws with the reason if the file cannot be used. */
export function readBakedMesh(given: Uint8Array): BakedMesh {
  // A copy begins on a whole word.
  const file = new Uint8Array(given);
  if (new TextDecoder().decode(file.subarray(0, SIGNATURE.length)) !== SIGNATURE) {
    throw new Error("it is not a baked navigation mesh");
  }
  const words = new Uint32Array(file.buffer, 0, file.length >> 2);
  if (words[VERSION_AT] > VERSION) throw new Error("it is from a newer Minamo");
  const isSound = words[VERSION_AT] === VERSION && words[CHECKSUM_AT] === checksumOf(words);
  if (!isSound || words.length < TILES_AT) throw new Error("it is damaged, or cut short");

  const tiles = new Map<number, BakedTile>();
  for (let at = TILES_AT; at < words.length; ) {
    const [x, z, sceneryHash, hash, length] = words.subarray(at, at + TILE_WORDS);
    const start = (at + TILE_WORDS) * 4;
    const bytes = length > 0 ? file.subarray(start, start + length) : undefined;
    // This throws for bytes that Detour would misread.
    if (bytes) new TileData(bytes);
    tiles.set(keyOf(x | 0, z | 0), { x: x | 0, z: z | 0, sceneryHash, hash, bytes });
    at += TILE_WORDS + length / 4;
  }
  if (tiles.size !== words[COUNT_AT]) throw new Error("it is damaged, or cut short");
  return { recipeHash: words[RECIPE_AT], tiles };
}
