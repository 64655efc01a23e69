// bun tests/bench/light-counts.ts: the lights that a pixel shades with, beside those that truly reach it.
import {
  Camera,
  GBuffer,
  lookFrom,
  Material,
  MeshRenderer,
  Renderer,
  RenderSettings,
} from "minamo";
import { PerspectiveCamera, Vector3 } from "three";
import { readOpaqueLists } from "../../engine/render/lights/read-lists.ts";
import { depthInsideFor, spawnLight } from "../support/light-oracle.ts";
import { emptyGame } from "../support/scenes.ts";
import { CAMERA, HEIGHT, LIGHT_SETS, terrain, WIDTH } from "./workloads/lights/scene.ts";

const SIZE = { width: WIDTH, height: HEIGHT };
/** Pixels between samples. It shares no factor with a block's side. */
const SPACING = 3;
const { position, target, degrees, near, far } = CAMERA;
const lens = new PerspectiveCamera(degrees, WIDTH / HEIGHT, near, far);
lens.position.fromArray(position);
lens.lookAt(...target);
lens.updateMatrixWorld();

for (const [name, lights] of Object.entries(LIGHT_SETS)) {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Camera({ fov: (degrees * Math.PI) / 180, near, far }), lookFrom(position, target));
  world.spawn(MeshRenderer({ mesh: terrain(), material: new Material() }));
  for (const light of lights) spawnLight(world, light);
  game.step();
  const depths = new Float32Array(
    (await world.resource(Renderer).readBack(SIZE, GBuffer.depth))[0],
  );
  const pixels = [...depths.keys()].map((at) => [at % WIDTH, Math.floor(at / WIDTH), depths[at]]);
  const sampled = pixels.filter(
    ([x, y, depth]) => depth > 0 && x % SPACING === 0 && y % SPACING === 0,
  );
  const meanOf = (count) =>
    (sampled.reduce((sum, pixel) => sum + count(...pixel), 0) / sampled.length).toFixed(2);

  const tests = lights.map(depthInsideFor);
  const least = meanOf((x, y, depth) => {
    const point = new Vector3(
      ((x + 0.5) / WIDTH) * 2 - 1,
      1 - ((y + 0.5) / HEIGHT) * 2,
      1 - 2 * depth,
    ).unproject(lens);
    return tests.filter((depthInside) => depthInside(point) > 0).length;
  });
  const listed = [];
  for (const culling of ["coarse", "fine"]) {
    world.resource(RenderSettings).set({ culling });
    // The lists' pool grows over a few frames.
    for (let frame = 0; frame < 3; frame++) await game.capture(SIZE);
    const lightsAt = await readOpaqueLists(world, SIZE);
    listed.push(`${culling} ${meanOf((x, y) => lightsAt(x, y).length)}`);
  }
  console.log(`${name}: ${listed.join(", ")}, true minimum ${least}`);
}
