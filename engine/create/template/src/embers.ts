import {
  defineComponent,
  defineResource,
  defineSystem,
  distanceBetween,
  f32,
  hsl,
  Material,
  MeshRenderer,
  PointLight,
  sphereMesh,
  Transform,
  type World,
} from "minamo";
import { Player } from "./player.ts";

export const Ember = defineComponent("Ember", { pickUpDistance: f32(0.9) });
export const Score = defineResource("Score", () => ({ embers: 0 }));

const mesh = sphereMesh({ radius: 0.06, segments: 8 });
const material = new Material({ unlit: true });

export function spawnEmber(world: World, x: number, z: number): void {
  const color = hsl(world.random.range(0, 0.13), 0.95, 0.6);
  world.spawn(
    Ember(),
    Transform({ position: [x, world.random.range(0.35, 0.7), z] }),
    PointLight({ color, intensity: 1.6, range: 2.4 }),
    MeshRenderer({ mesh, material, tint: color, glow: 5 }),
  );
}

export const collectEmbers = defineSystem({
  name: "collectEmbers",
  query: [Ember, Transform],
  after: ["movePlayer"],
  run(world, embers) {
    const { pickUpDistance } = world.store(Ember);
    for (const player of world.query(Player)) {
      for (const ember of embers) {
        if (distanceBetween(world, ember, player) > pickUpDistance[ember]) continue;
        world.destroy(ember);
        world.resource(Score).embers++;
      }
    }
  },
});
