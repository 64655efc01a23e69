import { Material, Mesh, MeshRenderer, NoShadow, Transform, type World } from "minamo";
import type { Viewpoint } from "./view-camera.ts";

/** Cells from the middle to the edge. */
const REACH = 40;
const PIECES = 16;

function gridMesh(): Mesh {
  const positions: number[] = [];
  const colors: number[] = [];
  for (let line = -REACH; line <= REACH; line++) {
    for (let corner = 0; corner < PIECES * 2; corner++) {
      const along = ((Math.ceil(corner / 2) / PIECES) * 2 - 1) * REACH;
      const fade = Math.max(0, 1 - Math.hypot(line, along) / REACH) ** 2;
      positions.push(line, 0, along);
      colors.push(0.45, 0.48, 0.55, fade * (line % 10 === 0 ? 0.5 : 0.16));
    }
  }
  const crossing = positions.map((_, at) => positions[at + 2 - (at % 3) * 2]);
  return new Mesh({
    name: "grid",
    topology: "lines",
    positions: [...positions, ...crossing],
    colors: [...colors, ...colors],
  });
}

export function spawnGrid(world: World): number {
  const material = new Material({ name: "grid", unlit: true, alphaMode: "blend" });
  return world.spawn(MeshRenderer({ mesh: gridMesh(), material }), NoShadow());
}

/** Keeps it under the camera, with cells of 1, 10 or 100 m as the distance asks. */
export function placeGrid(world: World, grid: number, { target, distance }: Viewpoint): void {
  const cell = 10 ** Math.max(0, Math.floor(Math.log10(distance / 5)));
  const [x, , z] = target.map((part) => Math.round(part / cell / 10) * cell * 10);
  world.set(grid, Transform, { position: [x, cell * 0.003, z], scale: [cell, cell, cell] });
}
