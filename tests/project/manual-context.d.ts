// What the manual's snippets take for granted.
import type * as minamo from "minamo";

declare global {
  const app: minamo.App;
  const world: minamo.World;
  const otherWorld: minamo.World;
  const myGame: minamo.Plugin;
  const assets: ReturnType<typeof minamo.Assets.create>;

  const hero: minamo.Entity;
  const ball: minamo.Entity;
  const campfire: minamo.Entity;
  const door: minamo.Entity;
  const pole: minamo.Entity;
  const centre: minamo.Vec3;
  const direction: minamo.Vec3;
  const handle: minamo.Vec3;
  const hit: minamo.Hit;

  const material: minamo.Material;
  const gravel: minamo.Material;
  const riverBed: minamo.Mesh;
  const shader: minamo.Shader;
  const colorMap: minamo.Texture;
  const heightMap: minamo.Texture;
  const cracks: minamo.Texture;
  const positions: number[];
  const indices: number[];
  const uvs: number[];

  const Move: minamo.Stick;
  const Poisoned: minamo.Component<Record<never, never>>;
  const Rules: minamo.Resource<{ healing: boolean }>;
  const score: { value: number };
  function health(): number;
  function isOver(world: minamo.World): boolean;
  function restart(world: minamo.World): void;
  function terrainAt(x: number, z: number): number;
  function spawnWave(world: minamo.World, wave: number): void;
}
