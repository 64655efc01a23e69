import type { Values } from "../../ecs/component.ts";
import type { NavMesh } from "../components.ts";
import { hashOfLengths } from "../hash.ts";

export type MeshSettings = Values<(typeof NavMesh)["schema"]>;

/** What decides a mesh's tiles, apart from what is in them. Lengths are in metres. */
export interface Recipe {
  readonly radius: number;
  readonly height: number;
  readonly stepHeight: number;
  readonly maxSlope: number;
  readonly ignores: readonly number[];
  readonly cellSize: number;
  /** A whole number of cells. */
  readonly tileSize: number;
  /** How far beyond its sides a tile looks, so that it agrees with its neighbours. */
  readonly border: number;
  /** How far from the mesh a point may lie, level, and still count as on it. */
  readonly margin: number;
  /** The same for the end of a link. */
  readonly linkReach: number;
  readonly hash: number;
}

/** Raise it when the same scenery would give other tiles, so that baked ones count as stale. */
const METHOD = 1;
const [FEWEST_CELLS, MOST_CELLS] = [16, 512];
/** Recast's distances to an edge are bytes, of half a cell each. */
const MOST_RADIUS_CELLS = 32;
const SINGLE_NUMBERS = [
  "radius",
  "height",
  "stepHeight",
  "maxSlope",
  "cellSize",
  "tileSize",
] as const;

/** Rounds up, but not for the error of a 32-bit float. */
export const cellsIn = (metres: number, cell: number): number => Math.ceil(metres / cell - 1e-4);

const shown = (metres: number): number => Number(metres.toPrecision(3));

/** Throws, naming the field, if the settings cannot give a mesh. */
export function recipeOf(settings: MeshSettings, schema: (typeof NavMesh)["schema"]): Recipe {
  for (const name of SINGLE_NUMBERS) {
    const { min = 0, max = Infinity, expected } = schema[name];
    const isValid = settings[name] >= Math.fround(min) && settings[name] <= Math.fround(max);
    if (!isValid) throw new Error(`its "${name}" must be ${expected}.`);
  }
  const { radius, height, stepHeight, maxSlope, ignores } = settings;
  if (stepHeight >= height) throw new Error('its "stepHeight" must be less than its "height".');
  const cellSize = settings.cellSize || radius / 3;
  const radiusCells = cellsIn(radius, cellSize);
  if (radiusCells > MOST_RADIUS_CELLS) {
    const least = shown(radius / MOST_RADIUS_CELLS);
    throw new Error(`its "cellSize" must be at least ${least} for its "radius".`);
  }
  const cells = Math.round(settings.tileSize / cellSize);
  if (cells < FEWEST_CELLS || cells > MOST_CELLS) {
    const range = `from ${shown(FEWEST_CELLS * cellSize)} to ${shown(MOST_CELLS * cellSize)}`;
    throw new Error(`its "tileSize" must be ${range} for a "cellSize" of ${shown(cellSize)}.`);
  }
  const ignored = ignores.reduce((mask, layer) => mask | (1 << layer), 0);
  const margin = (radiusCells + 2) * cellSize;
  const lengths = [radius, height, stepHeight, maxSlope, cellSize * 100];
  return {
    radius,
    height,
    stepHeight,
    maxSlope,
    ignores,
    cellSize,
    tileSize: cells * cellSize,
    border: (radiusCells + 3) * cellSize,
    margin,
    linkReach: margin * 2,
    hash: hashOfLengths([METHOD, ...lengths, cells, ignored]),
  };
}
