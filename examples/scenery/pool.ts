import {
  AmbientLight,
  boxMesh,
  type Entity,
  Material,
  MeshRenderer,
  Shadows,
  Sky,
  Transform,
  Triplanar,
  type Vec3,
  Water,
  type World,
} from "minamo";
import { Collider } from "minamo/physics";
import { paint } from "./paint.ts";

const DEPTH = 3;
/** Metres from the water up to the paving, which is at y = 0. */
const FREEBOARD = 0.3;
const TERRACE = 9;

const cube = boxMesh();
const plain = new Material({ roughness: 0.7 });

export function addBlock(world: World, position: Vec3, scale: Vec3, tint: string): Entity {
  return world.spawn(
    Transform({ position, scale }),
    MeshRenderer({ mesh: cube, material: plain, tint }),
    Collider(),
  );
}

/** A sunlit pool around the origin, on a walled terrace. */
export function buildPool(world: World, width: number, length: number): void {
  world.spawn(Sky({ hour: 15, clouds: 0.35, heading: 0.6 }), Shadows({ distance: 40 }));
  world.spawn(AmbientLight({ color: "#fff1dc", intensity: 0.1 }));
  world.spawn(
    Water({ color: "#0f6f86", opaqueDepth: 9, depth: DEPTH, reflectance: 0.05, thrownLight: 0 }),
    Transform({ position: [0, -FREEBOARD, 0], scale: [width, 1, length] }),
  );
  const colorMap = paint((u, v) => (Math.min(u, v) < 0.03 ? 0.82 : 1), {}, 128);
  const material = new Material({ roughness: 0.8, surface: [Triplanar({ colorMap, size: 0.75 })] });
  const addTiles = (position: Vec3, scale: Vec3, tint: string): void =>
    world.set(addBlock(world, position, scale, tint), MeshRenderer, { material });
  addTiles([0, -DEPTH - 0.5, 0], [width, 1, length], "#8fd0d8");

  const [fullWidth, fullLength] = [width + TERRACE * 2, length + TERRACE * 2];
  for (const side of [-1, 1]) {
    const [x, z] = [(side * (width + TERRACE)) / 2, (side * (length + TERRACE)) / 2];
    addTiles([x, -DEPTH / 2, 0], [TERRACE, DEPTH, length], "#d9ccb4");
    addTiles([0, -DEPTH / 2, z], [fullWidth, DEPTH, TERRACE], "#d9ccb4");
    addTiles([(side * fullWidth) / 2, 1, 0], [0.5, 2, fullLength], "#c8805a");
    addTiles([0, 1, (side * fullLength) / 2], [fullWidth, 2, 0.5], "#c8805a");
  }
}
