import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { emptyGame, expectNear, flatCamera, quadMesh, srgb } from "../../support/scenes.ts";

const { definePass, defineShader, GBuffer, Output, Renderer, SceneColor, shaderModules } = minamo;

const filter = (expression) =>
  defineShader({
    name: "filter.wgsl",
    include: [shaderModules.fullscreen],
    source: `var scene: texture_2d<f32>;
      var bilinear: sampler;
      @fragment fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
        let color = textureSample(scene, bilinear, point.uv);
        return ${expression};
      }`,
  });

function filterPass(name, shader, target = SceneColor, extra = {}) {
  return definePass({
    name,
    stage: target === Output ? "display" : "post",
    reads: [target],
    writes: [target],
    run: (pass) => pass.drawFullscreen(shader, { target, bind: { scene: target, bilinear: {} } }),
    ...extra,
  });
}

async function gameWith(...passes) {
  const game = await emptyGame();
  flatCamera(game.world, { background: [0.8, 0.4, 0] });
  game.app.addPass(...passes);
  return game;
}

test("a chain of passes runs in order, through two textures however long it is", async () => {
  const dim = filter("color * 0.5");
  using short = await gameWith(filterPass("a", dim));
  using long = await gameWith(
    filterPass("invert", filter("1.0 - color"), Output),
    ...["a", "b", "c"].map((name) => filterPass(name, dim)),
  );
  await short.capture();
  expectNear(
    (await long.capture()).pixel(3, 3),
    [0.1, 0.05, 0].map((value) => 255 - srgb(value)),
    1,
  );
  const count = (game) => game.world.resource(Renderer).stats.gpuResources;
  expect(count(long)).toBe(count(short));
});

test("a compute pass fills a buffer", async () => {
  const Squares = minamo.defineBuffer("squares", { size: () => 16 });
  const shader = defineShader({
    name: "squares",
    source: `var<storage, read_write> out: array<f32>;
      var<uniform> offset: f32;
      @compute @workgroup_size(4) fn computeMain(@builtin(local_invocation_index) index: u32) {
        out[index] = f32(index * index * SCALE) + offset;
      }`,
  });
  const bind = { out: Squares, offset: new Float32Array([0.5]) };
  const run = (pass) => pass.dispatch(shader, { workgroups: [1], defines: { SCALE: 2 }, bind });
  using game = await gameWith(
    definePass({ name: "square", stage: "prepare", writes: [Squares], run }),
  );
  const [buffer] = await game.world.resource(Renderer).readBack({ width: 1, height: 1 }, Squares);
  expect([...new Float32Array(buffer, 0, 4)]).toEqual([0.5, 2.5, 8.5, 18.5]);
});

test("a feature's passes run only while the scene uses it, and are timed", async () => {
  using game = await gameWith();
  const { world } = game;
  const renderer = world.resource(Renderer);
  const passes = async () => {
    await game.capture();
    return renderer.stats.passes.map(({ name }) => name);
  };
  expect(await passes()).not.toContain("light-bounds");
  world.spawn(minamo.PointLight());
  expect(await passes()).toContain("fine-pruning");
  expect(await passes()).not.toContainAnyValues(["forward-lists", "transparents"]);
  world.spawn(
    minamo.MeshRenderer({ mesh: quadMesh(), material: new minamo.Material({ opacity: 0.5 }) }),
  );
  renderer.timePasses = true;
  expect(await passes()).toContainValues(["forward-lists", "transparents"]);
  const timed = renderer.stats.passes.find(({ name }) => name === "g-buffer").milliseconds;
  expect(timed !== undefined).toBe(renderer.device.features.has("timestamp-query"));
});

test.each([
  ['Pass "bad": it uses "depth" without listing it in reads', (pass) => pass.input(GBuffer.depth)],
  [
    'Pass "bad": filter.wgsl declares "scene"',
    (pass) => pass.drawFullscreen(filter("color"), { target: SceneColor }),
  ],
  [
    /^Pass "bad": .*pipeline/s,
    (pass) => pass.render({ colors: [SceneColor] }, (encoder) => encoder.draw(3)),
  ],
  ["filter.wgsl:5: unresolved value 'colour'", filterPass("x", filter("colour")).run],
])("a mistake is laid at its pass's door: %s", async (message, run) => {
  let isOn = true;
  using game = await gameWith(filterPass("bad", undefined, SceneColor, { run, runIf: () => isOn }));
  await expect(game.capture()).rejects.toThrow(message);
  isOn = false;
  expectNear((await game.capture()).pixel(0, 0), [0.8, 0.4, 0].map(srgb), 1);
});

test("an unknown name in before or after is refused", async () => {
  using game = await gameWith(filterPass("late", filter("color"), SceneColor, { after: ["blom"] }));
  await expect(game.capture()).rejects.toThrow(
    'The pass "late" must run after "blom", but no pass has that name',
  );
});
