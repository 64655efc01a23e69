import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { Matrix3, Matrix4, Vector3 } from "three";
import { emptyGame, flatCamera } from "../support/scenes.ts";

const { defineTexture, GBuffer, shaderModules } = minamo;
const SIDE = 128;

const Decoded = defineTexture("decoded", { format: "rgba32float" });
const decoder = minamo.defineShader({
  name: "decoder",
  include: [shaderModules.fullscreen, shaderModules.normals],
  source: `
    var normals: texture_2d<f32>;
    @fragment fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
      return vec4f(unpackNormal(textureLoad(normals, vec2u(point.position.xy), 0)), 1.0);
    }`,
});
const decode = minamo.definePass({
  name: "decode",
  stage: "post",
  reads: [GBuffer.normal],
  writes: [Decoded],
  run: (pass) =>
    pass.drawFullscreen(decoder, { target: Decoded, bind: { normals: GBuffer.normal } }),
});

/** Axes, zero components, the equator and its neighbours, then random directions. */
function directions() {
  const parts = [0, 1, -1, 1e-4, -1e-4, 1e-7, 0.3, -0.3];
  const all = parts.flatMap((x) => parts.flatMap((y) => parts.map((z) => new Vector3(x, y, z))));
  for (let step = 0; step < 3000; step++) {
    all.push(new Vector3(Math.cos(step), Math.sin(step), [0, 1e-5, -1e-5][step % 3]));
  }
  const random = new minamo.Random(1);
  while (all.length <= SIDE * SIDE)
    all.push(new Vector3(...[0, 0, 0].map(() => random.range(-1, 1))));
  return all.slice(1).map((direction) => direction.normalize());
}

test.each([[[1, 1, 1]], [[-1, 1, 4]]])(
  "normals survive the G-buffer to 0.028° under scale %j",
  async (scale) => {
    // One triangle for each pixel, with a normal of its own.
    const normals = directions();
    const positions = normals.flatMap((_, at) => {
      const x = ((((at % SIDE) + 0.5) / SIDE) * 2 - 1) * scale[0];
      const y = 1 - ((Math.floor(at / SIDE) + 0.5) / SIDE) * 2;
      const size = 0.9 / SIDE;
      return [x - size, y - size, 0, x + size, y - size, 0, x, y + size, 0];
    });
    const mesh = new minamo.Mesh({
      positions,
      normals: normals.flatMap((normal) => [...normal, ...normal, ...normal]),
    });

    using game = await emptyGame();
    game.app.addPass(decode);
    flatCamera(game.world);
    const entity = game.world.spawn(minamo.MeshRenderer({ mesh }), minamo.Transform({ scale }));
    game.step();
    const [buffer] = await game.world
      .resource(minamo.Renderer)
      .readBack({ width: SIDE, height: SIDE }, Decoded);

    const decoded = new Float32Array(buffer);
    const normalMatrix = new Matrix3().getNormalMatrix(
      new Matrix4().fromArray(minamo.getWorldMatrix(game.world, entity)),
    );
    const radians = normals.map((normal, at) =>
      new Vector3().fromArray(decoded, at * 4).distanceTo(normal.applyNormalMatrix(normalMatrix)),
    );
    expect((Math.max(...radians) * 180) / Math.PI).toBeLessThan(0.028);
  },
);
