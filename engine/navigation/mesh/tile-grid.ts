import type { Bounds } from "../../math/bounds.ts";
import type { Vec3 } from "../../math/types.ts";
import { hashOfAll, hashOfLengths, mixLength, mixWord } from "../hash.ts";
import type { Link } from "../scenery/links.ts";
import type { Outline } from "../scenery/obstacles.ts";
import type { Fixture } from "../scenery/scenery.ts";
import { type Connection, connectionsOf } from "./link-ends.ts";
import type { Recipe } from "./recipe.ts";

/** Detour's 32 bits for a polygon have room for this many tiles, of this many polygons each. */
export const MOST_TILES = 4096;
export const MOST_POLYGONS = 1024;
/** Tiles from the origin. Two such numbers fit in one key. */
const FARTHEST = 2 ** 20;

/** All that shapes the meshes. Each set is replaced when it changes. */
export interface Layout {
  readonly fixtures: ReadonlySet<Fixture>;
  readonly outlines: ReadonlySet<Outline>;
  readonly links: ReadonlySet<Link>;
}

/** Those of a fixture's triangles that reach into one tile. */
export interface Batch {
  readonly fixture: Fixture;
  /** Where each begins in the fixture's indices. */
  readonly triangles: number[];
  hash: number;
}

/** What a tile is built from. */
export interface Ingredients {
  readonly x: number;
  readonly z: number;
  readonly batches: readonly Batch[];
  readonly outlines: readonly Outline[];
  readonly links: readonly Connection[];
  /** The mesh keeps to this box. */
  readonly limits: Bounds;
  readonly sceneryHash: number;
  /** Of the scenery, the outlines and the links. */
  readonly hash: number;
}

export const keyOf = (x: number, z: number): number => (x + FARTHEST) * FARTHEST * 2 + z + FARTHEST;

function placeOf(key: number): [x: number, z: number] {
  return [Math.floor(key / (FARTHEST * 2)) - FARTHEST, (key % (FARTHEST * 2)) - FARTHEST];
}

const byHash = (a: { hash: number }, b: { hash: number }): number => a.hash - b.hash;

/** Sorts a layout into tiles, and knows which of those a change has touched. */
export class TileGrid {
  /** The keys of the tiles that may differ from when they were last built, oldest first. */
  readonly touched = new Set<number>();
  private readonly tiles = new Map<number, Map<Fixture, Batch>>();
  private readonly keysOf = new Map<Fixture, number[]>();
  /** Fixtures that would take more tiles than there can be. */
  private readonly oversized = new Set<Fixture>();
  private layout: Layout = { fixtures: new Set(), outlines: new Set(), links: new Set() };

  constructor(
    private readonly recipe: Recipe,
    readonly limits: Bounds,
  ) {}

  get isTooLarge(): boolean {
    return this.oversized.size > 0;
  }

  get keys(): number[] {
    return [...this.tiles.keys()].sort((a, b) => a - b);
  }

  follow(layout: Layout): void {
    const { fixtures, outlines, links } = this.layout;
    this.layout = layout;
    if (layout.fixtures !== fixtures) {
      for (const fixture of fixtures.difference(layout.fixtures)) this.remove(fixture);
      // What has gone may have made room for those that did not fit.
      const waiting = layout.fixtures.difference(fixtures).union(this.oversized);
      this.oversized.clear();
      for (const fixture of waiting) this.add(fixture);
    }
    if (layout.outlines !== outlines) {
      for (const { bounds } of layout.outlines.symmetricDifference(outlines)) this.touch(bounds);
    }
    if (layout.links !== links) {
      const { linkReach } = this.recipe;
      for (const { start } of layout.links.symmetricDifference(links)) {
        const [min, max] = [-linkReach, linkReach].map((out) => start.map((part) => part + out));
        this.touch({ min: min as Vec3, max: max as Vec3 });
      }
    }
  }

  ingredientsOf(key: number): Ingredients {
    const { tileSize, border } = this.recipe;
    const [x, z] = placeOf(key);
    const min: Vec3 = [x * tileSize - border, -1e6, z * tileSize - border];
    const max: Vec3 = [(x + 1) * tileSize + border, 1e6, (z + 1) * tileSize + border];
    const limits = {
      min: min.map((part, axis) => Math.max(part, this.limits.min[axis])) as Vec3,
      max: max.map((part, axis) => Math.min(part, this.limits.max[axis])) as Vec3,
    };
    const isOver = ({ bounds }: Outline): boolean =>
      [0, 2].every((axis) => bounds.min[axis] <= max[axis] && bounds.max[axis] >= min[axis]);
    // In a fixed order, so that the tile does not depend on the order of spawning.
    const batches = [...(this.tiles.get(key)?.values() ?? [])].sort(byHash);
    const outlines = [...this.layout.outlines].filter(isOver).sort(byHash);
    const links = [...this.layout.links]
      .flatMap((link) => connectionsOf(link, x, z, this.recipe))
      .sort(byHash);
    const sceneryHash = mixWord(hashOfLengths([...limits.min, ...limits.max]), hashOfAll(batches));
    const hash = mixWord(sceneryHash, hashOfAll([...outlines, ...links]));
    return { x, z, batches, outlines, links, limits, sceneryHash, hash };
  }

  /** The first and last tile along an axis that a stretch of it reaches into. */
  private span(low: number, high: number, axis: number): [number, number] {
    const { tileSize, border } = this.recipe;
    const first = Math.floor(Math.max(low - border, this.limits.min[axis]) / tileSize);
    const last = Math.floor(Math.min(high + border, this.limits.max[axis]) / tileSize);
    return [Math.max(first, -FARTHEST), Math.min(last, FARTHEST - 1)];
  }

  private touch({ min, max }: Bounds): void {
    const [left, right] = this.span(min[0], max[0], 0);
    const [back, front] = this.span(min[2], max[2], 2);
    if ((right - left + 1) * (front - back + 1) > this.tiles.size) {
      for (const key of this.tiles.keys()) this.touched.add(key);
      return;
    }
    for (let x = left; x <= right; x++) {
      for (let z = back; z <= front; z++) {
        if (this.tiles.has(keyOf(x, z))) this.touched.add(keyOf(x, z));
      }
    }
  }

  private add(fixture: Fixture): void {
    if (this.recipe.ignores.includes(fixture.layer)) return;
    const batches = this.batchesOf(fixture);
    const newKeys = [...(batches?.keys() ?? [])].filter((key) => !this.tiles.has(key));
    if (!batches || this.tiles.size + newKeys.length > MOST_TILES) {
      this.oversized.add(fixture);
      return;
    }
    this.keysOf.set(fixture, [...batches.keys()]);
    for (const [key, batch] of batches) {
      this.tiles.set(key, (this.tiles.get(key) ?? new Map()).set(fixture, batch));
      this.touched.add(key);
    }
  }

  private remove(fixture: Fixture): void {
    for (const key of this.keysOf.get(fixture) ?? []) {
      const batches = this.tiles.get(key);
      batches?.delete(fixture);
      if (batches?.size === 0) this.tiles.delete(key);
      this.touched.add(key);
    }
    this.keysOf.delete(fixture);
    this.oversized.delete(fixture);
  }

  /** By tile. Nothing if they would be too many. */
  private batchesOf(fixture: Fixture): Map<number, Batch> | undefined {
    const { positions, indices } = fixture;
    const batches = new Map<number, Batch>();
    const corners = new Float32Array(9);
    const spanAlong = (axis: number): [number, number] => {
      const [a, b, c] = [corners[axis], corners[3 + axis], corners[6 + axis]];
      return this.span(Math.min(a, b, c), Math.max(a, b, c), axis);
    };
    for (let first = 0; first < indices.length; first += 3) {
      let hash = Number(fixture.isSolid);
      for (let at = 0; at < 9; at++) {
        corners[at] = positions[indices[first + Math.floor(at / 3)] * 3 + (at % 3)];
        hash = mixLength(hash, corners[at]);
      }
      const [[left, right], [back, front]] = [spanAlong(0), spanAlong(2)];
      for (let x = left; x <= right; x++) {
        for (let z = back; z <= front; z++) {
          const batch = batches.get(keyOf(x, z)) ?? { fixture, triangles: [], hash: 0 };
          batch.triangles.push(first);
          batch.hash = (batch.hash + hash) >>> 0;
          if (batches.set(keyOf(x, z), batch).size > MOST_TILES) return undefined;
        }
      }
    }
    return batches;
  }
}
