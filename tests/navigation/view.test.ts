import { expect, test } from "bun:test";
import { Camera, lookFrom, MeshRenderer, serializeScene, Transform } from "minamo";
import { NavLink, NavObstacle, showNavigation } from "minamo/navigation";
import { showColliders } from "minamo/physics";
import { expectNear } from "../support/scenes.ts";
import { yard } from "./yard.ts";

test("the debug view tints just the ground that can be walked, follows it, and is not saved", async () => {
  using game = await yard({ side: 16 });
  const { world } = game;
  const lens = Camera({ projection: "orthographic", height: 20, background: "#000000" });
  world.spawn(lens, lookFrom([0, 20, 0.01], [0, 0, 0]));
  const scene = serializeScene(world);
  const areTinted = async () => {
    game.run(0.2);
    const frame = await game.capture({ width: 100, height: 100 });
    return [-9, -4, 4].map((x) => frame.pixel(50 + x * 5, 37)[2] > 60);
  };
  showNavigation(world);
  expect(await areTinted()).toEqual([false, true, true]);
  expect(serializeScene(world)).toBe(scene);
  world.spawn(NavObstacle({ size: [3, 1, 3] }), Transform({ position: [4, 0, -2.5] }));
  expect(await areTinted()).toEqual([false, true, false]);
  showNavigation(world, false);
  expect(await areTinted()).toEqual([false, false, false]);
});

test("showColliders draws obstacles and links too", async () => {
  using game = await yard({ side: 16 });
  const { world } = game;
  showColliders(world);
  const highest = () => {
    game.step(2);
    return world.get(world.query(MeshRenderer)[0], MeshRenderer).mesh.bounds.max[1];
  };
  const bare = highest();
  world.spawn(NavObstacle({ size: [1, 4, 1] }), Transform({ position: [5, 0, 5] }));
  const withObstacle = highest();
  world.spawn(NavLink({ jumpHeight: 5 }));
  expectNear([bare, withObstacle, highest()], [0, 2, 5], 0.1);
});
