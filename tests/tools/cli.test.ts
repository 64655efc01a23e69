import { afterAll, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { KHRLightsPunctual } from "@gltf-transform/extensions";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import { Frame } from "../../engine/tools/testing/frame.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { runMinamo } from "../support/processes.ts";
import {
  countPixels,
  expectNear,
  isBright,
  ROOT,
  srgb,
  temporaryFolder,
} from "../support/scenes.ts";

setDefaultTimeout(120_000);

const KEEPER = "examples/public/keeper.glb";
const folder = temporaryFolder();
const out = join(folder.path, "out.png");
afterAll(() => folder[Symbol.dispose]());

async function render(file, ...args) {
  const { code, stderr, stdout } = await runMinamo([
    "render",
    file,
    "--out",
    out,
    "--size",
    "96x64",
    ...args,
  ]);
  expect({ code, stderr, stdout }).toEqual({ code: 0, stderr: "", stdout: "" });
  return new Frame(await decodeImage(await Bun.file(out).bytes()));
}

test("render frames, lights and poses a model", async () => {
  const rest = await render(KEEPER);
  expect([rest.width, rest.height]).toEqual([96, 64]);
  expect(countPixels(rest, ([red, , blue]) => red > blue + 60)).toBeGreaterThan(50);
  expect(
    (await render(KEEPER, "--clip", "Run", "--time", "0.15")).maxDifference(rest),
  ).toBeGreaterThan(50);
});

test("render uses a model's own camera and lights", async () => {
  const builder = new GltfBuilder();
  const { document } = builder;
  builder.meshNode(
    "wall",
    builder.quad().setMaterial(document.createMaterial().setMetallicFactor(0)),
  );
  const sun = document
    .createExtension(KHRLightsPunctual)
    .createLight()
    .setType("directional")
    .setColor([0, 1, 0]);
  builder.node("sun").setExtension("KHR_lights_punctual", sun);
  builder
    .node("eye")
    .setTranslation([0, 0, 2])
    .setCamera(document.createCamera().setYFov(Math.PI / 2));
  const file = join(folder.path, "own.glb");
  await Bun.write(file, await builder.glb());

  const frame = await render(file);
  expect(countPixels(frame, isBright)).toBe(32 * 32);
  expectNear(frame.pixel(48, 32), [0, srgb(0.97 / Math.PI), 0], 1);
});

test("render --camera looks through the named camera", async () => {
  const file = join(folder.path, "two.scene.json");
  const camera = (id, background, priority) => ({
    id,
    components: { Name: { value: id }, Camera: { background, priority, toneMapping: "none" } },
  });
  const entities = [camera("first", "#ff0000", 1), camera("second", "#0000ff", 0)];
  await Bun.write(file, JSON.stringify({ format: "minamo-scene", version: 1, entities }));
  expectNear((await render(file)).pixel(4, 4), [255, 0, 0], 1);
  expectNear((await render(file, "--camera", "second")).pixel(4, 4), [0, 0, 255], 1);
});

test("render runs a module, and culling changes its figures but not its picture", async () => {
  const path = join(folder.path, "stats.json");
  const run = async (culling) => ({
    frame: await render(
      "examples/many-lights.ts",
      "--time",
      "0.2",
      "--culling",
      culling,
      "--stats",
      path,
    ),
    stats: await Bun.file(path).json(),
  });
  const [fine, off] = [await run("fine"), await run("off")];
  expect(fine.frame.maxDifference(off.frame)).toBeLessThanOrEqual(1);
  expect(off.stats).toMatchObject({ lights: 1024, lightsPerPixel: { mean: 1024 } });
  expect(fine.stats.lightsPerPixel.mean).toBeLessThan(10);
  expect(fine.stats.graph).toContain("fine-pruning");
});

test("inspect needs no GPU", async () => {
  const env = { VK_ICD_FILENAMES: join(folder.path, "none.json") };
  const { stdout, code } = await runMinamo(["inspect", KEEPER, "--json"], { env });
  const report = JSON.parse(stdout);
  expect([code, Object.keys(report)]).toEqual([
    0,
    ["triangles", "bounds", "clips", "joints", "warnings"],
  ]);
  expect(report.clips[0]).toEqual({ name: "Idle", duration: 4 });
  expect(report.joints[1]).toEqual({
    name: "Spine",
    parent: 0,
    position: [0, expect.closeTo(0.74), 0],
  });
  expectNear([report.bounds.min[1], report.bounds.max[1]], [0, 1.595], 1e-3);
});

test.each(["dev", "build", "render", "inspect"])("%s has --help", async (command) => {
  expect(await runMinamo([command, "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Usage: minamo ${command}`),
  });
});

const draw = ["render", KEEPER, "--out", out];

test.each([
  [["paint"], 'no command "paint"'],
  [["render"], "FILE is missing"],
  [["render", KEEPER], "--out is required"],
  [["render", "nothing.glb", "--out", out], "nothing.glb: the file was not found"],
  [["render", "engine/index.ts", "--out", out], "engine/index.ts: it exports no game"],
  [["render", KEEPER, "--out", "LICENSE/x.png"], "Cannot write LICENSE/x.png"],
  [[...draw, "--size", "0x10"], "--size must be like 640x360"],
  [[...draw, "--view", "xray"], "--view must be one of lit, albedo"],
  [[...draw, "--time", "soon"], "--time must be a number"],
  [[...draw, "--time", "-1"], "--time must be a number of seconds, 0 or more"],
  [["render", "examples/hello.ts", "--out", out, "--skeleton"], "--skeleton is only for models"],
  [["inspect", "examples/public/garden.scene.json"], "is a scene; inspect takes a model"],
  [[...draw, "--clip", "Fly"], 'no clip "Fly". Its clips: "Idle"'],
  [[...draw, "--fast"], "--fast"],
  [["inspect", "LICENSE"], "LICENSE: it is not a glTF or GLB file"],
  [["inspect", "engine"], "it is a folder"],
  [["build", "engine"], "no index.html"],
])("a fault gives one line, and leaves the output alone: %j", async (args, message) => {
  await Bun.write(out, "old");
  const { code, stdout, stderr } = await runMinamo(args);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(message)]);
  expect(await Bun.file(out).text()).toBe("old");
  expect(
    [...readdirSync(folder.path), ...readdirSync(ROOT)].filter((name) => name.endsWith(".tmp")),
  ).toEqual([]);
});

test("an error in a game's own code gives its line", async () => {
  const file = join(folder.path, "game.ts");
  await Bun.write(
    file,
    'export default (app) =>\n  app.addSystem({ name: "bug", run: (world) => world.nothing.here });',
  );
  const { stderr } = await runMinamo(["render", file, "--out", out, "--time", "1"]);
  expect(stderr).toMatch(/^minamo: .*System "bug": .*game.ts:2\)\n$/);
});

test("render draws a scene file, and names the place of a fault in one", async () => {
  using folder = temporaryFolder();
  const out = join(folder.path, "a.png");
  const drawn = await runMinamo(["render", "examples/public/garden.scene.json", "--out", out]);
  expect([drawn.code, drawn.stderr]).toEqual([
    0,
    expect.stringContaining('no component "Gardener"'),
  ]);
  const bad = join(folder.path, "bad.json");
  await Bun.write(bad, '{ "format": "minamo-scene", "version": 1, "entities": [{ "id": 7 }] }');
  const refused = await runMinamo(["render", bad, "--out", out]);
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining("entities[0].id")]);
});

test("render frames and lights a scene that has no camera, however wide its floor", async () => {
  const assets = {
    floor: { type: "planeMesh", width: 400, depth: 400 },
    box: { type: "boxMesh" },
    red: { type: "Material", color: "#ff0000" },
  };
  const crate = {
    Transform: { position: [30, 0.5, 0] },
    MeshRenderer: { mesh: "box", material: "red" },
  };
  const entities = [
    { id: "floor", components: { MeshRenderer: { mesh: "floor" } } },
    { id: "crate", components: crate },
  ];
  const file = join(folder.path, "bare.scene.json");
  await Bun.write(file, JSON.stringify({ format: "minamo-scene", version: 1, assets, entities }));
  const { code } = await runMinamo(["render", file, "--out", out, "--size", "32x32"]);
  const frame = new Frame(await decodeImage(await Bun.file(out).bytes()));
  expect(code).toBe(0);
  expect(countPixels(frame, ([red, green]) => red > green + 50)).toBeGreaterThan(32 * 32 * 0.25);
});

test("inspect prints each joint under its parent", async () => {
  const { joints } = JSON.parse((await runMinamo(["inspect", KEEPER, "--json"])).stdout);
  const text = (await runMinamo(["inspect", KEEPER])).stdout.split(/Joints: \d+/)[1];
  const rows = Array.from(text.matchAll(/^( +)(\S+)/gm), ([, indent, name]) => ({ indent, name }));
  const shown = rows.map(({ indent, name }, at) => [
    name,
    rows.slice(0, at).findLast((above) => above.indent.length < indent.length)?.name,
  ]);
  const real = joints.map(({ name, parent }) => [name, joints[parent]?.name]);
  expect(shown.sort()).toEqual(real.sort());
});

test("build refuses a scene that cannot be read, and keeps the old site", async () => {
  using game = temporaryFolder();
  await Bun.write(join(game.path, "index.html"), "<!doctype html><body>");
  await Bun.write(join(game.path, "dist/index.html"), "old");
  await Bun.write(join(game.path, "public/a.scene.json"), '{ "a": 1 "b": 2 }');
  const { code, stderr } = await runMinamo(["build", game.path]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("a.scene.json:1:10: comma expected")]);
  expect(await Bun.file(join(game.path, "dist/index.html")).text()).toBe("old");
});
