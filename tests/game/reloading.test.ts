import { expect, test } from "bun:test";
import { join } from "node:path";
import { Renderer, RenderSettings } from "minamo";
import { Audio } from "minamo/audio";
import { createTestGame } from "minamo/testing";
import { headlessDevices } from "../../engine/platform/headless/headless-devices.ts";
import lanternRiver from "../../game/src/game.ts";
import { ROOT, range } from "../support/scenes.ts";
import { choose } from "./player.ts";

/** The buffers and textures that the real device has made, and has not been told to destroy. */
function watchResources(device) {
  const live = new Set();
  const names = ["createBuffer", "createTexture"];
  for (const name of names) {
    const create = device[name].bind(device);
    device[name] = (descriptor) => {
      const resource = create(descriptor);
      const destroy = resource.destroy.bind(resource);
      resource.destroy = () => {
        live.delete(resource);
        destroy();
      };
      live.add(resource);
      return resource;
    };
  }
  return { live, [Symbol.dispose]: () => names.map((name) => delete device[name]) };
}

async function playBriefly(isDrawn) {
  using game = await createTestGame(lanternRiver, {
    assets: join(ROOT, "game/public"),
    capacity: 4096,
  });
  const { world } = game;
  game.step();
  await choose(game);
  world.resource(RenderSettings).set({ quality: "low" });
  if (isDrawn) await game.capture({ width: 16, height: 16 });
  const { sounds } = world.resource(Audio);
  expect(sounds.length).toBeGreaterThan(0);
  const resources = world.resource(Renderer).stats.gpuResources;
  game.dispose();
  expect(sounds.filter(({ state }) => state !== "ended")).toEqual([]);
  return { resources, world: new WeakRef(world) };
}

test("loading and unloading it 50 times leaves no GPU resource, sound or world behind", async () => {
  using watch = watchResources(await headlessDevices.acquire());
  const visits = [];
  for (const round of range(50)) {
    // A software adapter takes seconds over a first frame.
    visits.push(await playBriefly(round % 16 === 0));
    expect(watch.live.size).toBe(0);
  }
  expect(visits[0].resources).toBeGreaterThan(100);

  await Bun.sleep(0);
  Bun.gc(true);
  // The collector scans the stack conservatively, so it may keep the odd one.
  expect(visits.filter(({ world }) => world.deref()).length).toBeLessThanOrEqual(2);
}, 300_000);
