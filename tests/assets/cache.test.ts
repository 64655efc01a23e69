import { expect, test } from "bun:test";
import { join } from "node:path";
import { decode, encode } from "fast-png";
import { Assets, getChildren, Model, ModelLoaded, Parent } from "minamo";
import { EXAMPLE_ASSETS, emptyGame, expectNear } from "../support/scenes.ts";

const src = "keeper.glb";

test("a file loads once, and leaves when its last user has", async () => {
  using game = await emptyGame();
  const { world } = game;
  const assets = world.resource(Assets);
  const entities = [world.spawn(Model({ src })), world.spawn(Model({ src: `./${src}` }))];
  await game.app.ready();
  const [first, second] = world.read(ModelLoaded);
  expect(first.model).toBe(second.model);

  world.destroy(entities[0]);
  game.step();
  expect(assets.has(src)).toBe(true);
  world.destroy(entities[1]);
  const respawned = world.spawn(Model({ src }));
  expect(getChildren(world, respawned)).not.toBeEmpty();
  game.step();
  expect(assets.getModel(src)).toBe(first.model);

  world.destroy(respawned);
  game.step();
  expect([assets.has(src), world.entityCount]).toEqual([false, 0]);
});

test("an entity that dies or changes its file while loading gets nothing stale", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.destroy(world.spawn(Model({ src })));
  game.step();
  const heir = world.spawn(Model({ src: "missing.glb" }));
  world.set(heir, Model, { src: "" });
  await game.app.ready();
  expect(world.entityCount).toBe(1);
});

test("changing the file keeps the children that the game added", async () => {
  using game = await emptyGame();
  const { world } = game;
  const entity = world.spawn(Model({ src }));
  const hat = world.spawn(Parent({ entity }));
  await game.app.ready();
  world.store(Model).src[entity] = "";
  game.step();
  expect(getChildren(world, entity)).toEqual([hat]);
});

test("progress follows a download", async () => {
  const bytes = await Bun.file(join(EXAMPLE_ASSETS, src)).bytes();
  const rest = Promise.withResolvers();
  const server = Bun.listen({
    hostname: "127.0.0.1",
    port: 0,
    socket: {
      async data(socket) {
        socket.write(`HTTP/1.1 200 OK\r\ncontent-length: ${bytes.length}\r\n\r\n`);
        let sent = socket.write(bytes.subarray(0, 10_000));
        await rest.promise;
        for (; sent < bytes.length; await Bun.sleep(1)) sent += socket.write(bytes.subarray(sent));
      },
    },
  });
  using game = await emptyGame();
  const assets = game.world.resource(Assets);
  const loading = assets.loadModel(`http://127.0.0.1:${server.port}/${src}`);
  while (assets.progress.loadedBytes < 10_000) await Bun.sleep(1);
  expect(assets.progress).toEqual({
    pendingAssets: 1,
    loadedBytes: 10_000,
    totalBytes: bytes.length,
    fraction: 10_000 / bytes.length,
  });
  rest.resolve();
  await loading;
  expect(assets.progress).toMatchObject({ pendingAssets: 0, fraction: 1 });
  server.stop(true);
});

test("a failed load can be tried again", async () => {
  using game = await emptyGame();
  const assets = game.world.resource(Assets);
  await expect(assets.loadModel("late.glb")).rejects.toThrow("late.glb");
  assets.provide("late.glb", Bun.file(join(EXAMPLE_ASSETS, src)));
  expect((await assets.loadModel("late.glb")).clips).toHaveLength(4);
});

test("grey, 16-bit, JPEG and WebP images all become rgba", async () => {
  const flat = (channels, depth, value) => {
    const data = new (depth === 16 ? Uint16Array : Uint8Array)(64 * channels).fill(value);
    return encode({ width: 8, height: 8, channels, depth, data });
  };
  const files = [flat(1, 8, 90), flat(3, 16, 90 * 257), flat(3, 8, 90)];
  files.push(
    await new Bun.Image(files[2]).jpeg().bytes(),
    await new Bun.Image(files[2]).webp().bytes(),
  );
  expect(decode(files[0]).channels).toBe(1);

  using game = await emptyGame();
  const assets = game.world.resource(Assets);
  for (const [index, file] of files.entries()) {
    assets.provide(`image${index}`, new Blob([file]));
    const { image } = await assets.loadTexture(`image${index}`);
    expect(image.data).toHaveLength(256);
    expectNear(image.data, [90, 90, 90, 255], 1);
  }
});
