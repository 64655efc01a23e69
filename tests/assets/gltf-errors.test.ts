import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { Assets, getBounds, Model } from "minamo";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { EXAMPLE_ASSETS, emptyGame, spawnFile, temporaryFolder } from "../support/scenes.ts";

const keeper = await Bun.file(join(EXAMPLE_ASSETS, "keeper.glb")).bytes();

/** A self-contained .gltf of an animated square, as text, after `edit`. */
async function squareText(edit = () => {}) {
  const builder = new GltfBuilder();
  const node = builder.meshNode(
    "café 水面",
    builder.quad().setMaterial(builder.document.createMaterial()),
  );
  builder.clip("Go", [{ node, path: "translation", times: [0, 1], values: [0, 0, 0, 1, 0, 0] }]);
  const { json, resources } = await builder.io.writeJSON(builder.document);
  json.buffers[0].uri = `data:application/octet-stream;base64,${Object.values(resources)[0].toBase64()}`;
  edit(json);
  return JSON.stringify(json, null, 1);
}

const withTexture = (uri) => (json) => {
  json.images = [{ uri }];
  json.textures = [{ source: 0 }];
  json.materials[0].pbrMetallicRoughness = { baseColorTexture: { index: 0 } };
};

async function load(contents) {
  using game = await emptyGame();
  game.world.resource(Assets).provide("level.gltf", new Blob([contents]));
  return await game.world.resource(Assets).loadModel("level.gltf");
}

describe("a wrong file's error names it and the cause", () => {
  test.each([
    ["empty", "", "it is empty"],
    ["cut GLB", keeper.subarray(0, 5000), `it has 5000 of its ${keeper.length} bytes`],
    ["GLB header alone", keeper.subarray(0, 10), "cut short"],
    ["cut JSON", '{"asset": {"ver', "JSON is damaged or cut short"],
    ["other JSON", '{"name": "package"}', "JSON but not glTF"],
    ["glTF 1", '{"asset": {"version": "1.0"}}', "it is glTF 1.0"],
    ["a page", "<!DOCTYPE html><p>404", "a web page"],
    ["an LFS pointer", "version https://git-lfs.github.com/spec/v1", "git lfs pull"],
    ["a PNG", new Uint8Array([137, 80, 78, 71, 13, 10, 26, 10]), "an image"],
    ["an OBJ", "v 0 0 0\n", "not a glTF or GLB file"],
  ])("%s", async (_, contents, cause) => {
    await expect(load(contents)).rejects.toThrow(new RegExp(`^Cannot load level.gltf: .*${cause}`));
  });

  test.each([
    [
      "nodes[0].mesh is 5, but the file has 1 meshes",
      (json) => Object.assign(json.nodes[0], { mesh: 5 }),
    ],
    ["cycle", (json) => Object.assign(json.nodes[0], { children: [0] })],
    ["accessors[0] does not fit", (json) => Object.assign(json.accessors[0], { count: 1e6 })],
    ["1 GiB", (json) => json.accessors.push({ type: "MAT4", componentType: 5126, count: 1e9 })],
    ['its buffer "gone.bin"', (json) => Object.assign(json.buffers[0], { uri: "gone.bin" })],
    ["buffers[0] is cut short", (json) => Object.assign(json.buffers[0], { byteLength: 9999 })],
    [
      "only link to local files",
      (json) => Object.assign(json.buffers[0], { uri: "http://localhost/a.bin" }),
    ],
    [
      "needs the extension KHR_texture_basisu",
      (json) => Object.assign(json, { extensionsRequired: ["KHR_texture_basisu"] }),
    ],
    [
      'clip "Go": the position track',
      (json) => Object.assign(json.animations[0].samplers[0], { interpolation: "CUBICSPLINE" }),
    ],
    [
      "its scale must be 3 finite numbers",
      (json) => Object.assign(json.nodes[0], { scale: [1, null, 1] }),
    ],
    [
      "extras.components is not valid JSON",
      (json) => Object.assign(json.nodes[0], { extras: { components: "{Door" } }),
    ],
  ])("%s", async (cause, edit) => {
    const error = await load(await squareText(edit)).catch((thrown) => thrown);
    expect(error.message).toStartWith("Cannot load level.gltf: ");
    expect(error.message).toContain(cause);
  });

  test("a bad value in extras.components", async () => {
    using game = await emptyGame();
    const extras = { components: { PointLight: { range: "far" } } };
    const text = await squareText((json) => Object.assign(json.nodes[0], { extras }));
    await expect(spawnFile(game, text)).rejects.toThrow(
      /test.glb: node "café 水面": PointLight.range must/,
    );
  });

  test("a missing file fails ready(), or is logged if nobody waits", async () => {
    using game = await emptyGame();
    game.world.spawn(Model({ src: "nowhere.glb" }));
    await expect(game.app.ready()).rejects.toThrow(/nowhere.glb: the file was not found/);
    const logged = new Promise((resolve) => {
      game.world.log.report = (_, message) => resolve(message);
    });
    game.world.spawn(Model({ src: "elsewhere.glb" }));
    expect(await logged).toContain("elsewhere.glb");
  });
});

describe("files as people save them", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");

  test.each([
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["Windows line ends", (text) => `\r\n${text.replaceAll("\n", "\r\n")}\r\n\x1a`],
    ["UTF-16 LE", (text) => utf16(`\uFEFF${text}`)],
    ["UTF-16 BE", (text) => utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16 with no mark", utf16],
  ])("%s", async (_, save) => {
    const model = await load(save(await squareText()));
    expect([model.nodes[0].name, model.warnings]).toEqual(["café 水面", []]);
  });

  test.each(["my%20data/100%25 #1.bin", "my data\\100% #1.bin", "./x/../my data/100% #1.bin"])(
    "the link %s",
    async (uri) => {
      using folder = temporaryFolder();
      const json = JSON.parse(await squareText());
      await Bun.write(
        join(folder.path, "sub/my data/100% #1.bin"),
        await (await fetch(json.buffers[0].uri)).bytes(),
      );
      json.buffers[0].uri = uri;
      await Bun.write(join(folder.path, "sub/a.gltf"), JSON.stringify(json));
      using game = await emptyGame({ assets: folder.path });
      const entity = game.world.spawn(Model({ src: "sub/a.gltf" }));
      await game.app.ready();
      expect(getBounds(game.world, entity).max).toEqual([1, 1, 0]);
    },
  );
});

test.each([
  ["missing", "wall.png", '"wall.png"'],
  ["damaged", "data:image/png;base64,AAAA", "damaged"],
])("a %s texture gives one warning and a placeholder", async (_, uri, cause) => {
  const { warnings, nodes } = await load(await squareText(withTexture(uri)));
  expect(warnings).toEqual([
    expect.stringMatching(new RegExp(`^level.gltf: .*${cause}.*placeholder`)),
  ]);
  expect(nodes[0].parts[0].material.values.colorMap.image.width).toBe(64);
});
