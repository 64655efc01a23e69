// Simple shapes, centred on the origin with Y up.
import type { Vec3 } from "../math/types.ts";
import { Mesh } from "./mesh.ts";
import { origins } from "./origins.ts";
import { type Recipe, recipeOf, type Sizes } from "./primitive-sizes.ts";

const TURN = Math.PI * 2;

/** A patch of surface as a grid. Seen from outside, u runs right and v runs down. */
interface Patch {
  columns: number;
  rows: number;
  at(u: number, v: number): { position: Vec3; normal: Vec3; v?: number };
}

function meshFromPatches({ name, sizes }: Recipe, patches: Patch[]): Mesh {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  for (const { columns, rows, at } of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const here = positions.length / 3;
        const below = here + columns + 1;
        if (row < rows && column < columns) {
          indices.push(here, below, here + 1, here + 1, below, below + 1);
        }
        const { position, normal, v = row / rows } = at(column / columns, row / rows);
        positions.push(...position);
        normals.push(...normal);
        uvs.push(column / columns, v);
      }
    }
  }
  const mesh = new Mesh({ name, positions, normals, uvs, indices });
  origins.set(mesh, { type: `${name}Mesh`, ...sizes });
  return mesh;
}

/** A point of an outline: its distance from the Y axis, its height, and its normal's tilt up. */
interface OutlinePoint {
  radius: number;
  y: number;
  tilt: number;
  v?: number;
}

/** Turns an outline, given from top to bottom, about the Y axis. */
function lathe(columns: number, rows: number, outline: (v: number) => OutlinePoint): Patch {
  return {
    columns: Math.max(columns, 3),
    rows,
    at(u, along) {
      const { radius, y, tilt, v } = outline(along);
      const x = -Math.sin(u * TURN);
      const z = -Math.cos(u * TURN);
      return {
        position: [x * radius, y, z * radius],
        normal: [x * Math.cos(tilt), Math.sin(tilt), z * Math.cos(tilt)],
        v,
      };
    },
  };
}

/** A level sheet that faces up. */
export function planeMesh(...given: Sizes<"width" | "depth" | "segments">): Mesh {
  const recipe = recipeOf("plane", { width: 1, depth: 1, segments: 1 }, given);
  const { width, depth, segments } = recipe.sizes;
  const at: Patch["at"] = (u, v) => ({
    position: [(u - 0.5) * width, 0, (v - 0.5) * depth],
    normal: [0, 1, 0],
  });
  return meshFromPatches(recipe, [{ columns: segments, rows: segments, at }]);
}

/** A box about the origin. */
export function boxMesh(...given: Sizes<"width" | "height" | "depth">): Mesh {
  const recipe = recipeOf("box", { width: 1, height: 1, depth: 1 }, given);
  const { width, height, depth } = recipe.sizes;
  const face = (normal: Vec3, corner: (right: number, down: number) => Vec3): Patch => ({
    columns: 1,
    rows: 1,
    at(u, v) {
      const [x, y, z] = corner(u - 0.5, v - 0.5);
      return { position: [x * width, y * height, z * depth], normal };
    },
  });
  return meshFromPatches(recipe, [
    face([0, 0, 1], (right, down) => [right, -down, 0.5]),
    face([0, 0, -1], (right, down) => [-right, -down, -0.5]),
    face([1, 0, 0], (right, down) => [0.5, -down, -right]),
    face([-1, 0, 0], (right, down) => [-0.5, -down, right]),
    face([0, 1, 0], (right, down) => [right, 0.5, down]),
    face([0, -1, 0], (right, down) => [right, -0.5, -down]),
  ]);
}

/** A sphere about the origin. */
export function sphereMesh(...given: Sizes<"radius" | "segments">): Mesh {
  const recipe = recipeOf("sphere", { radius: 0.5, segments: 32 }, given);
  const { radius, segments } = recipe.sizes;
  const surface = lathe(segments, Math.max(2, Math.ceil(segments / 4) * 2), (v) => {
    const tilt = (0.5 - v) * Math.PI;
    return { radius: radius * Math.cos(tilt), y: radius * Math.sin(tilt), tilt };
  });
  return meshFromPatches(recipe, [surface]);
}

/** A cylinder along Y, about the origin. `topRadius` defaults to `radius`; 0 makes a cone. */
export function cylinderMesh(
  ...given: Sizes<"radius" | "topRadius" | "height" | "segments">
): Mesh {
  const defaults = { radius: 0.5, topRadius: "radius", height: 1, segments: 32 } as const;
  const recipe = recipeOf("cylinder", defaults, given);
  const { radius, topRadius, height, segments } = recipe.sizes;
  const tilt = Math.atan2(radius - topRadius, height);
  return meshFromPatches(recipe, [
    lathe(segments, 1, (v) => ({ radius: topRadius * v, y: height / 2, tilt: Math.PI / 2 })),
    lathe(segments, 1, (v) => ({
      radius: topRadius + (radius - topRadius) * v,
      y: (0.5 - v) * height,
      tilt,
    })),
    lathe(segments, 1, (v) => ({ radius: radius * (1 - v), y: -height / 2, tilt: -Math.PI / 2 })),
  ]);
}

/** `height` includes both rounded ends. */
export function capsuleMesh(...given: Sizes<"radius" | "height" | "segments">): Mesh {
  const recipe = recipeOf("capsule", { radius: 0.5, height: 2, segments: 32 }, given);
  const { radius, height, segments } = recipe.sizes;
  const reach = Math.max(0, height / 2 - radius);
  const point = (tilt: number, centre: number): OutlinePoint => {
    const y = centre + radius * Math.sin(tilt);
    return { radius: radius * Math.cos(tilt), y, tilt, v: 0.5 - y / (2 * (reach + radius) || 1) };
  };
  const rows = Math.ceil(segments / 4);
  return meshFromPatches(recipe, [
    lathe(segments, rows, (v) => point(((1 - v) * Math.PI) / 2, reach)),
    lathe(segments, 1, (v) => point(0, reach * (1 - 2 * v))),
    lathe(segments, rows, (v) => point((-v * Math.PI) / 2, -reach)),
  ]);
}

/** A ring lying level. `thickness` is the radius of its tube. */
export function torusMesh(...given: Sizes<"radius" | "thickness" | "segments">): Mesh {
  const recipe = recipeOf("torus", { radius: 0.5, thickness: 0.15, segments: 48 }, given);
  const { radius, thickness, segments } = recipe.sizes;
  const surface = lathe(segments, Math.max(3, Math.ceil(segments / 2)), (v) => {
    const tilt = (0.5 - v) * TURN;
    return { radius: radius + thickness * Math.cos(tilt), y: thickness * Math.sin(tilt), tilt };
  });
  return meshFromPatches(recipe, [surface]);
}
