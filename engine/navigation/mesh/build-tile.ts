// Recast's steps from triangles to one tile of polygons.
import type { Bounds } from "../../math/bounds.ts";
import type { Vec2, Vec3 } from "../../math/types.ts";
import { boundsOfPoints, convexHull } from "../geometry.ts";
import { bytesIn, Holdings, type Recast, recast } from "../recast.ts";
import type { Outline } from "../scenery/obstacles.ts";
import { areaFor, BLOCKED_AREA, COSTLY, LINK, PLAIN, PLAIN_AREA } from "./areas.ts";
import { fitToScenery } from "./fit-to-scenery.ts";
import type { Connection } from "./link-ends.ts";
import { cellsIn, type Recipe } from "./recipe.ts";
import { TileData } from "./tile-data.ts";
import { type Batch, type Ingredients, MOST_POLYGONS } from "./tile-grid.ts";

/** Recast counts heights in 13 bits. */
const MOST_LEVELS = 8000;
/** In cells: the smallest island that is kept, and the smallest region that is left unmerged. */
const SMALLEST_ISLAND = 16;
const SMALLEST_REGION = 400;
/** In cells: how far an edge may stray, and how far apart heights are sampled. */
const EDGE_ERROR = 1.1;
const SAMPLE_SPACING = 6;
const CORNERS = 6;

function cornersOf(batches: readonly Batch[]): Float32Array {
  const count = batches.reduce((sum, { triangles }) => sum + triangles.length, 0);
  const corners = new Float32Array(count * 9);
  let at = 0;
  for (const { fixture, triangles } of batches) {
    for (const first of triangles) {
      for (let corner = first; corner < first + 3; corner++) {
        const from = fixture.indices[corner] * 3;
        for (let axis = 0; axis < 3; axis++) corners[at++] = fixture.positions[from + axis];
      }
    }
  }
  return corners;
}

/** Either side of a triangle can be stood on, as in physics. */
function areasOf(corners: Float32Array, maxSlope: number): Uint8Array {
  const leastRise = Math.cos(maxSlope) - 1e-5;
  return new Uint8Array(corners.length / 9).map((_, triangle) => {
    const edge = (to: number, axis: number): number =>
      corners[triangle * 9 + to * 3 + axis] - corners[triangle * 9 + axis];
    const across = (a: number, b: number): number =>
      edge(1, a) * edge(2, b) - edge(1, b) * edge(2, a);
    const rise = Math.abs(across(2, 0)) / Math.hypot(across(1, 2), across(2, 0), across(0, 1));
    return rise >= leastRise ? PLAIN_AREA : BLOCKED_AREA;
  });
}

function check(hasWorked: boolean, step: string): void {
  if (!hasWorked) throw new Error(`Recast could not ${step}. Try another "cellSize".`);
}

class TileBuilder {
  readonly holdings = new Holdings();
  private readonly context = this.holdings.hold(new recast.rcContext());
  private readonly corners: Float32Array;
  /** With the border. */
  private readonly bounds: Bounds;
  private readonly cellHeight: number;
  /** In cell heights: the most by which neighbouring cells may differ, and the headroom. */
  private readonly climb: number;
  private readonly headroom: number;

  constructor(
    private readonly recipe: Recipe,
    private readonly ingredients: Ingredients,
  ) {
    const { cellSize, tileSize, border, height, stepHeight } = recipe;
    const { x, z, batches } = ingredients;
    this.corners = cornersOf(batches);
    const { min, max } = boundsOfPoints(this.corners);
    this.cellHeight = Math.max(Math.min(cellSize / 3, height / 8), (max[1] - min[1]) / MOST_LEVELS);
    // Half a cell off the round numbers at which floors tend to lie.
    const bottom = (Math.floor(min[1] / this.cellHeight) - 1.5) * this.cellHeight;
    this.bounds = {
      min: [x * tileSize - border, bottom, z * tileSize - border],
      max: [(x + 1) * tileSize + border, max[1] + height, (z + 1) * tileSize + border],
    };
    this.climb = Math.max(Math.floor(stepHeight / this.cellHeight + 1e-4), this.riseOver(1));
    this.headroom = cellsIn(height, this.cellHeight);
  }

  build(): Uint8Array | undefined {
    const field = this.findStandingRoom(this.rasterize());
    const mesh = this.tracePolygons(field);
    if (mesh.npolys === 0) return undefined;
    if (mesh.npolys + this.ingredients.links.length > MOST_POLYGONS) {
      throw new Error(`a tile has over ${MOST_POLYGONS} polygons. Lower its "tileSize".`);
    }
    const bytes = this.pack(mesh, this.sampleHeights(mesh, field));
    fitToScenery(new TileData(bytes), this.ingredients.batches, this.recipe, this.cellHeight);
    return bytes;
  }

  /** The cell heights that the steepest slope gains over that many cells. */
  private riseOver(cells: number): number {
    const { cellSize, maxSlope } = this.recipe;
    return cellsIn(cells * cellSize * Math.tan(maxSlope), this.cellHeight);
  }

  private rasterize(): Recast.rcHeightfield {
    const { holdings, context, corners, climb, headroom } = this;
    const { Recast } = recast;
    const { cellSize, tileSize, border, maxSlope } = this.recipe;
    const { min, max } = this.bounds;
    const side = Math.round((tileSize + 2 * border) / cellSize);
    const solid = holdings.hold(Recast.allocHeightfield(), (it) => Recast.freeHeightfield(it));
    check(
      Recast.createHeightfield(context, solid, side, side, min, max, cellSize, this.cellHeight),
      "make room for a tile",
    );
    const count = corners.length / 3;
    const points = holdings.floats(corners);
    const indices = holdings.integers(new Int32Array(count).map((_, index) => index));
    const areas = holdings.bytes(areasOf(corners, maxSlope));
    check(
      Recast.rasterizeTriangles(context, points, count, indices, areas, count / 3, solid, climb),
      "sample the colliders",
    );
    Recast.filterLowHangingWalkableObstacles(context, climb, solid);
    // This compares the cells on either side, and would take a slope for a ledge.
    Recast.filterLedgeSpans(context, headroom, Math.max(climb, this.riseOver(2) + 1), solid);
    Recast.filterWalkableLowHeightSpans(context, headroom, solid);
    return solid;
  }

  private findStandingRoom(solid: Recast.rcHeightfield): Recast.rcCompactHeightfield {
    const { holdings, context, recipe } = this;
    const { Recast } = recast;
    const field = holdings.hold(Recast.allocCompactHeightfield(), (it) =>
      Recast.freeCompactHeightfield(it),
    );
    check(
      Recast.buildCompactHeightfield(context, this.headroom, this.climb, solid, field),
      "find room to stand",
    );
    const { outlines } = this.ingredients;
    for (const outline of outlines.filter(({ cost }) => cost === Infinity))
      this.mark(field, outline, recipe.height);
    this.blockBeyondLimits(field);
    check(
      Recast.erodeWalkableArea(context, cellsIn(recipe.radius, recipe.cellSize), field),
      "keep clear of the walls",
    );
    const costly = outlines.filter(({ cost }) => cost < Infinity);
    for (const outline of costly.sort((a, b) => a.cost - b.cost))
      this.mark(field, outline, recipe.stepHeight);
    return field;
  }

  /** Marks the ground in the outline, and down to `depth` under it. */
  private mark(field: Recast.rcCompactHeightfield, outline: Outline, depth: number): void {
    // Recast looks only at the middle of each cell, and would miss a thin door.
    const half = this.recipe.cellSize / 2;
    const widened = outline.corners.flatMap(([x, z]) =>
      [-half, half].flatMap((dx) => [-half, half].map((dz): Vec2 => [x + dx, z + dz])),
    );
    const corners = convexHull(widened);
    if (corners.length === 0) return;
    const points = this.holdings.floats(corners.flatMap(([x, z]) => [x, 0, z]));
    const low = outline.bounds.min[1] - depth;
    const high = outline.bounds.max[1] + 2 * this.cellHeight;
    const area = areaFor(outline.cost);
    recast.Recast.markConvexPolyArea(this.context, points, corners.length, low, high, area, field);
  }

  private blockBeyondLimits(field: Recast.rcCompactHeightfield): void {
    const { limits } = this.ingredients;
    const { min, max } = this.bounds;
    const block = (from: number[], to: number[]): void =>
      recast.Recast.markBoxArea(this.context, from, to, BLOCKED_AREA, field);
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [limits.min[axis], limits.max[axis]];
      if (low > min[axis]) block(min, max.with(axis, Math.min(low, max[axis])));
      if (high < max[axis]) block(min.with(axis, Math.max(high, min[axis])), max);
    }
  }

  private tracePolygons(field: Recast.rcCompactHeightfield): Recast.rcPolyMesh {
    const { holdings, context } = this;
    const { Recast } = recast;
    const border = Math.round(this.recipe.border / this.recipe.cellSize);
    const contours = holdings.hold(Recast.allocContourSet(), (it) => Recast.freeContourSet(it));
    const mesh = holdings.hold(Recast.allocPolyMesh(), (it) => Recast.freePolyMesh(it));
    check(
      Recast.buildDistanceField(context, field) &&
        Recast.buildRegions(context, field, border, SMALLEST_ISLAND, SMALLEST_REGION) &&
        Recast.buildContours(context, field, EDGE_ERROR, 0, contours, 0) &&
        Recast.buildPolyMesh(context, contours, CORNERS, mesh),
      "trace the ground",
    );
    for (let polygon = 0; polygon < mesh.npolys; polygon++) {
      mesh.set_flags(polygon, mesh.get_areas(polygon) === PLAIN_AREA ? PLAIN : COSTLY);
    }
    return mesh;
  }

  private sampleHeights(
    mesh: Recast.rcPolyMesh,
    field: Recast.rcCompactHeightfield,
  ): Recast.rcPolyMeshDetail {
    const { Recast } = recast;
    const detail = this.holdings.hold(Recast.allocPolyMeshDetail(), (it) =>
      Recast.freePolyMeshDetail(it),
    );
    const spacing = this.recipe.cellSize * SAMPLE_SPACING;
    check(
      Recast.buildPolyMeshDetail(this.context, mesh, field, spacing, this.cellHeight * 1.5, detail),
      "follow the ground's heights",
    );
    return detail;
  }

  private pack(mesh: Recast.rcPolyMesh, detail: Recast.rcPolyMeshDetail): Uint8Array {
    const { holdings, recipe, ingredients, cellHeight } = this;
    const builder = recast.DetourNavMeshBuilder;
    const parts = holdings.hold(new recast.dtNavMeshCreateParams());
    builder.setPolyMeshCreateParams(parts, mesh);
    builder.setPolyMeshDetailCreateParams(parts, detail);
    Object.assign(parts, {
      tileX: ingredients.x,
      tileY: ingredients.z,
      walkableHeight: recipe.height,
      walkableRadius: recipe.radius,
      // Detour takes this as how far apart in height two edges, or a link and the ground, may be.
      walkableClimb: Math.max(this.climb * cellHeight, recipe.height / 3),
      cs: recipe.cellSize,
      ch: cellHeight,
      // The tree's boxes are wrong where cells are not cubes, and a tile has few polygons.
      buildBvTree: false,
    });
    if (ingredients.links.length > 0) this.addLinks(parts);
    const result = holdings.hold(builder.createNavMeshData(parts));
    const data = holdings.hold(result.navMeshData);
    check(result.success, "pack a tile");
    return bytesIn(data).slice();
  }

  private addLinks(parts: Recast.dtNavMeshCreateParams): void {
    const { links } = this.ingredients;
    const builder = recast.DetourNavMeshBuilder;
    const each = (partOf: (link: Connection) => number | Vec3[]): number[] =>
      links.map(partOf).flat(2);
    builder.setOffMeshConnections(
      parts,
      links.length,
      each(({ start, end }) => [start, end]),
      each(({ reach }) => reach),
      each(({ isTwoWay }) => Number(isTwoWay)),
      each(() => PLAIN_AREA),
      each(() => LINK),
      each(({ hash }) => hash),
    );
    this.holdings.hold(parts, (it) => builder.freeOffMeshConnections(it));
  }
}

/** The tile's bytes, or nothing if there is nowhere to stand in it. */
export function buildTile(recipe: Recipe, ingredients: Ingredients): Uint8Array | undefined {
  if (ingredients.batches.length === 0) return undefined;
  const builder = new TileBuilder(recipe, ingredients);
  try {
    return builder.build();
  } finally {
    builder.holdings.free();
  }
}
