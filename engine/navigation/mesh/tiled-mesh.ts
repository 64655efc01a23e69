import type { Bounds } from "../../math/bounds.ts";
import { differs } from "../../physics/world-pose.ts";
import { bytesIn, Holdings, type Recast, recast } from "../recast.ts";
import { type BakedMesh, type BakedTile, writeBakedMesh } from "./baked-file.ts";
import { buildTile } from "./build-tile.ts";
import type { Recipe } from "./recipe.ts";
import { Searcher } from "./searcher.ts";
import { TileData } from "./tile-data.ts";
import { type Ingredients, type Layout, MOST_POLYGONS, MOST_TILES, TileGrid } from "./tile-grid.ts";

interface Tile {
  /** Of what it was built from. */
  readonly hash: number;
  /** Missing if there is nowhere to stand in it. */
  readonly content?: { readonly ref: number; readonly data: Recast.UnsignedCharArray };
}

/** Detour's mesh, kept in line with a layout a tile at a time. */
export class TiledMesh {
  readonly detour: Recast.NavMesh;
  readonly searcher: Searcher;
  /** Counts the changes of its tiles. */
  version = 0;
  polygonCount = 0;
  /** How many tiles Recast has built, rather than their being taken from a file. */
  builtCount = 0;
  /** Tiles that need no building if their ingredients are still the same. */
  baked: BakedMesh | undefined;
  private grid: TileGrid | undefined;
  private readonly tiles = new Map<number, Tile>();
  private readonly holdings = new Holdings();

  constructor(readonly recipe: Recipe) {
    const { tileSize } = recipe;
    const shape = Object.assign(this.holdings.hold(new recast.dtNavMeshParams()), {
      tileWidth: tileSize,
      tileHeight: tileSize,
      maxTiles: MOST_TILES,
      maxPolys: MOST_POLYGONS,
    });
    for (let axis = 0; axis < 3; axis++) shape.set_orig(axis, 0);
    this.detour = this.holdings.hold(new recast.Module.NavMesh());
    this.holdings.hold(this.detour, (mesh) => mesh.destroy());
    this.detour.initTiled(shape);
    this.searcher = new Searcher(this.detour, recipe, this.holdings);
  }

  get isCurrent(): boolean {
    return this.grid?.touched.size === 0;
  }

  /** Whether more is to be built than has been, as when a level has just loaded. */
  get isMostlyUnbuilt(): boolean {
    return (this.grid?.touched.size ?? 0) > this.tiles.size;
  }

  get isTooLarge(): boolean {
    return this.grid?.isTooLarge ?? false;
  }

  /** Views that are good until Recast next allocates. */
  get contents(): TileData[] {
    return [...this.tiles.values()].flatMap(({ content }) =>
      content ? [new TileData(bytesIn(content.data))] : [],
    );
  }

  /** Notes which tiles are to be built again. The mesh keeps within `limits`. */
  follow(layout: Layout, limits: Bounds): void {
    const old = this.grid?.limits;
    const isKept = old && !differs([...old.min, ...old.max], [...limits.min, ...limits.max], 0.01);
    if (!this.grid || !isKept) {
      this.grid = new TileGrid(this.recipe, limits);
      for (const key of this.tiles.keys()) this.grid.touched.add(key);
    }
    this.grid.follow(layout);
  }

  /** Brings tiles up to date, building `most` at most. A tile that fails is left empty. */
  build(most: number, report: (error: unknown) => void): void {
    const { grid, recipe } = this;
    const enough = this.builtCount + most;
    for (const key of grid?.touched ?? []) {
      if (!grid || this.builtCount >= enough) return;
      grid.touched.delete(key);
      const ingredients = grid.ingredientsOf(key);
      const { hash, batches } = ingredients;
      if (this.tiles.get(key)?.hash === hash) continue;
      this.remove(key);
      if (batches.length === 0) continue;
      this.tiles.set(key, { hash });
      try {
        const stored = this.bakedTile(key);
        const isStored = stored?.hash === hash;
        if (!isStored) this.builtCount++;
        const bytes = isStored ? stored.bytes : buildTile(recipe, ingredients);
        if (bytes) this.tiles.set(key, { hash, content: this.add(bytes) });
      } catch (error) {
        report(error);
      }
    }
  }

  /** How many of the tiles with scenery `baked` lacks or has otherwise, and how many there are. */
  compareWithBaked(): { stale: number; total: number } {
    const all = this.allIngredients();
    const stale = [...all].filter(
      ([key, { sceneryHash }]) => this.bakedTile(key)?.sceneryHash !== sceneryHash,
    );
    return { stale: stale.length, total: all.size };
  }

  /** Builds every tile afresh, as Detour has written its own notes into those in use. */
  bake(): Uint8Array {
    const tiles = Array.from(this.allIngredients().values(), (ingredients) => ({
      ...ingredients,
      bytes: buildTile(this.recipe, ingredients),
    }));
    return writeBakedMesh(this.recipe.hash, tiles);
  }

  free(): void {
    this.holdings.free();
    for (const { content } of this.tiles.values()) {
      if (content) recast.destroy(content.data);
    }
    this.tiles.clear();
  }

  private bakedTile(key: number): BakedTile | undefined {
    return this.baked?.recipeHash === this.recipe.hash ? this.baked.tiles.get(key) : undefined;
  }

  private allIngredients(): Map<number, Ingredients> {
    const { grid } = this;
    return new Map(grid?.keys.map((key) => [key, grid.ingredientsOf(key)]));
  }

  private add(bytes: Uint8Array): Tile["content"] {
    const data = new recast.UnsignedCharArray();
    data.resize(bytes.length);
    bytesIn(data).set(bytes);
    const result = new recast.UnsignedIntRef();
    const status = this.detour.addTile(data, 0, 0, result);
    const ref = result.value;
    recast.destroy(result);
    if (recast.Detour.statusSucceed(status)) {
      this.polygonCount += new TileData(bytes).polygonCount;
      return { ref, data };
    }
    recast.destroy(data);
    throw new Error('Detour has no room for a tile. Give it a "size", or a larger "tileSize".');
  }

  private remove(key: number): void {
    const content = this.tiles.get(key)?.content;
    this.tiles.delete(key);
    this.version++;
    if (!content) return;
    this.polygonCount -= new TileData(bytesIn(content.data)).polygonCount;
    this.detour.removeTile(content.ref);
    recast.destroy(content.data);
  }
}
