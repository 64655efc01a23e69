import {
  bool,
  defineEvent,
  defineScript,
  type Entity,
  hsl,
  Material,
  MeshRenderer,
  PointLight,
  sphereMesh,
  Transform,
  type World,
} from "minamo";
import { Round } from "./round.ts";

export const Touched = defineEvent("Touched");

export const Ember = defineScript("Ember", { isTaken: bool(false) }, {}).on(
  Touched,
  function* (self) {
    if (self.isTaken) return;
    self.isTaken = true;
    self.world.resource(Round).embers++;

    const [x, y, z] = self.position;
    self.tween(PointLight, { intensity: 0 }, 0.6, { ease: "in" });
    yield* self.tween(Transform, { position: [x, y + 1.5, z], scale: [0, 0, 0] }, 0.6);
    self.destroy();
  },
);

const mesh = sphereMesh({ radius: 0.06, segments: 8 });
const material = new Material({ unlit: true });

export function spawnEmber(world: World, x: number, z: number): Entity {
  const color = hsl(world.random.range(0, 0.13), 0.95, 0.6);
  return world.spawn(
    Ember(),
    Transform({ position: [x, world.random.range(0.35, 0.7), z] }),
    PointLight({ color, intensity: 1.6, range: 2.4 }),
    MeshRenderer({ mesh, material, tint: color, glow: 5 }),
  );
}

const ROWS = 32;
const SPACING = 2.5;

/** 32 × 32 embers: 1,024 lights. */
export function scatterEmbers(world: World): void {
  for (const ember of world.query(Ember)) world.destroy(ember);
  const place = (cell: number): number =>
    (cell - ROWS / 2 + world.random.range(0.4, 0.6)) * SPACING;
  for (let row = 0; row < ROWS; row++) {
    for (let column = 0; column < ROWS; column++) spawnEmber(world, place(column), place(row));
  }
}
