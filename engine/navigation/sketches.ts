// What a debug view draws, as plain coloured points measured from the atlas's origin.
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import type { DrawLine } from "../physics/tracing.ts";
import { AgentSets } from "./agents/agents.ts";
import { NavAgent } from "./agents/component.ts";
import { planJump, pointOnJump } from "./agents/jump.ts";
import { Atlases } from "./atlas.ts";
import { NavLink } from "./components.ts";
import { COSTLY } from "./mesh/areas.ts";
import type { TileData } from "./mesh/tile-data.ts";

export interface Sketch {
  readonly topology: "triangles" | "lines";
  readonly positions: number[];
  readonly colors: number[];
}

/** Metres over the ground, so that the two do not flicker. */
const LIFT = 0.04;
const ROUND = 12;
/** In linear light. Each further mesh has the next colour. */
const MESH_COLORS: Vec3[] = [
  [0, 0.45, 1],
  [0.6, 0.1, 1],
  [0, 0.8, 0.5],
];
const COSTLY_COLOR: Vec3 = [1, 0.5, 0];
const OBSTACLE_COLOR: Vec3 = [1, 0.08, 0.05];
const LINK_COLOR: Vec3 = [1, 0.9, 0.05];
const STATUS_COLORS: Record<ReturnType<(typeof NavAgent)["schema"]["status"]["read"]>, Vec3> = {
  idle: [0.5, 0.5, 0.5],
  moving: [1, 1, 1],
  arrived: [0.1, 1, 0.2],
  unreachable: OBSTACLE_COLOR,
  offMesh: [1, 0, 1],
};

function addPoint(
  { positions, colors }: Sketch,
  point: Numbers,
  color: Numbers,
  lift: number,
): void {
  positions.push(point[0], point[1] + lift, point[2]);
  colors.push(color[0], color[1], color[2]);
}

function addLine(
  sketch: Sketch,
  points: readonly Numbers[],
  color: Numbers,
  lift = LIFT * 2,
): void {
  for (let at = 1; at < points.length; at++) {
    addPoint(sketch, points[at - 1], color, lift);
    addPoint(sketch, points[at], color, lift);
  }
}

const samples = (pointAt: (share: number) => Vec3): Vec3[] =>
  Array.from({ length: ROUND + 1 }, (_, at) => pointAt(at / ROUND));

const ring = ([x, y, z]: Vec3, radius: number): Vec3[] =>
  samples((share) => {
    const angle = share * 2 * Math.PI;
    return [x + Math.cos(angle) * radius, y, z + Math.sin(angle) * radius];
  });

function eachPolygon(
  world: World,
  visit: (tile: TileData, polygon: number, color: Vec3, lift: number) => void,
): void {
  for (const [index, { mesh }] of [...world.resource(Atlases).territories.values()].entries()) {
    for (const tile of mesh?.contents ?? []) {
      for (let polygon = 0; polygon < tile.polygonCount; polygon++) {
        const flags = tile.flagsOf(polygon);
        const color = flags === COSTLY ? COSTLY_COLOR : MESH_COLORS[index % MESH_COLORS.length];
        if (flags) visit(tile, polygon, color, LIFT * (1 + index / 2));
      }
    }
  }
}

/** Where agents can stand. */
export function sketchGround(world: World): Sketch {
  const sketch: Sketch = { topology: "triangles", positions: [], colors: [] };
  eachPolygon(world, (tile, polygon, color, lift) => {
    for (const point of tile.surfaceOf(polygon)) addPoint(sketch, point, color, lift);
  });
  return sketch;
}

/** The polygons' edges, dark where the mesh ends. */
export function sketchEdges(world: World): Sketch {
  const sketch: Sketch = { topology: "lines", positions: [], colors: [] };
  eachPolygon(world, (tile, polygon, color, lift) => {
    const corners = tile.cornersOf(polygon);
    for (const [at, corner] of corners.entries()) {
      const shade = tile.isRim(polygon, at) ? color.map((part) => part * 0.1) : color;
      addLine(sketch, [corner, corners[(at + 1) % corners.length]], shade, lift + LIFT / 4);
    }
  });
  return sketch;
}

/** Obstacles, links and agents. */
export function sketchMarks(world: World): Sketch {
  const sketch: Sketch = { topology: "lines", positions: [], colors: [] };
  const { outlines, links } = world.resource(Atlases).layout;
  for (const { corners, bounds, cost } of outlines) {
    for (const y of [bounds.min[1], bounds.max[1]]) {
      const loop = [...corners, ...corners.slice(0, 1)].map(([x, z]) => [x, y, z]);
      addLine(sketch, loop, cost === Infinity ? OBSTACLE_COLOR : COSTLY_COLOR);
    }
  }
  for (const { entity, start, end, isTwoWay } of links) {
    const jump = planJump(start, end, world.store(NavLink).jumpHeight[entity], 1);
    const arc = samples((share) => pointOnJump(jump, share * jump.seconds));
    const entrances = (isTwoWay ? [start, end] : [start]).map((point) => ring(point, 0.25));
    for (const line of [arc, ...entrances]) addLine(sketch, line, LINK_COLOR);
  }
  const { status, radius } = world.store(NavAgent);
  for (const [entity, { seat }] of world.resource(AgentSets).walkers) {
    const color = STATUS_COLORS[status[entity]];
    addLine(sketch, ring(seat.position, radius[entity]), color);
    addLine(sketch, [seat.position, ...seat.corners], color);
  }
  return sketch;
}

/** Adds obstacles, links and agents to the lines of `showColliders`. */
export function traceMarks(world: World, line: DrawLine): void {
  const atlas = world.resource(Atlases);
  const { positions } = sketchMarks(world);
  const pointAt = (at: number): Vec3 => atlas.toWorld(positions.slice(at, at + 3));
  for (let at = 0; at < positions.length; at += 6) line(pointAt(at), pointAt(at + 3));
}
