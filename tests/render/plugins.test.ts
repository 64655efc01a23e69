// What a plugin outside the engine can do to the picture, through public exports alone.
import { expect, test } from "bun:test";
import {
  Camera,
  definePass,
  defineShader,
  defineTexture,
  Output,
  SceneColor,
  SystemSets,
  shaderModules,
  Transform,
} from "minamo";
import { addView, View } from "minamo/extend";
import { Sonar } from "../../examples/sonar/sonar.ts";
import { addMesh, emptyGame, flatCamera, passNames, quadMesh, range } from "../support/scenes.ts";

test("the example's ring is where its period and reach put it", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  addMesh(world, quadMesh(), { color: "#000000", unlit: true });
  await game.capture();
  expect(passNames(game)).not.toContain("sonar");

  world.spawn(Sonar({ period: "500 ms", reach: 1, color: "#00ff00" }));
  game.run(0.3);
  const frame = await game.capture({ width: 100, height: 100 });
  const lit = range(100).filter((x) => frame.pixel(x, 50)[1] > 0);
  // Three fifths of a metre each way, at 50 pixels to the metre.
  expect([lit[0], lit.at(-1)]).toEqual([20, 79]);
  expect(frame.pixel(25, 50)[0]).toBe(0);
});

test("a plugin adds a view through a second camera, and shows it", async () => {
  using game = await emptyGame();
  const { app, world } = game;
  flatCamera(world);
  const spy = world.spawn(
    Camera({ projection: "orthographic", height: 2, priority: -1, background: [0, 0, 1] }),
    Transform({ position: [51, 0, 10] }),
  );
  addMesh(world, quadMesh(), { color: "#ff0000", unlit: true });
  addMesh(world, quadMesh(), { color: "#00ff00", unlit: true }, { position: [50, 0, 0] });

  const view = new View("spy");
  const Seen = defineTexture("seen", { format: "rgba16float", shared: true, size: () => [16, 16] });
  const source = `var picture: texture_2d<f32>;
    @fragment fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
      if (max(point.position.x, point.position.y) > 16.0) { discard; }
      return textureLoad(picture, vec2i(point.position.xy), 0);
    }`;
  const copy = defineShader({ name: "copy.wgsl", source, include: [shaderModules.fullscreen] });
  const draw = (picture, target) => (pass) =>
    pass.drawFullscreen(copy, { target, bind: { picture } });
  app.addSystem({
    name: "addSpy",
    set: SystemSets.views,
    run: () => addView(world, view, spy, { width: 16, height: 16 }),
  });
  app.addPass(
    definePass({
      name: "keep",
      stage: "post",
      scope: "view",
      reads: [SceneColor],
      writes: [Seen],
      runIf: (_, drawn) => drawn === view,
      run: draw(SceneColor, Seen),
    }),
    definePass({
      name: "inset",
      stage: "display",
      reads: [Seen],
      modifies: [Output],
      run: draw(Seen, Output),
    }),
  );
  const frame = await game.capture({ width: 64, height: 64 });
  expect([frame.pixel(4, 8), frame.pixel(12, 8), frame.pixel(40, 40)]).toEqual([
    [0, 255, 0],
    [0, 0, 255],
    [255, 0, 0],
  ]);
});
