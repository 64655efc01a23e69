import { expect, test } from "bun:test";
import {
  KHRMaterialsDispersion,
  KHRMaterialsIOR,
  KHRMaterialsTransmission,
  KHRMaterialsVolume,
} from "@gltf-transform/extensions";
import { Assets, defineSurface, Environment, Glass, MeshRenderer, Outline } from "minamo";
import { GltfBuilder } from "../../support/gltf-builder.ts";
import { writeRadiance } from "../../support/radiance-writer.ts";
import {
  addMesh,
  emptyGame,
  expectNear,
  flatCamera,
  quadMesh,
  range,
  readLight,
  spawnFile,
} from "../../support/scenes.ts";

const SIZE = { width: 257, height: 257 };
const turnedBy = (angle) => ({ rotation: [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)] });
const indicesOf = (ior, dispersion) =>
  [-1, 0, 1].map((side) => ior + side * (ior - 1) * 0.025 * dispersion);
/** The angle by which Snell's law bends a ray that meets a surface at `angle`. */
const bendOf = (angle, index) => angle - Math.asin(Math.sin(angle) / index);

const Ramp = defineSurface(
  "Ramp",
  {},
  {
    file: "ramp.wgsl",
    source: `fn surface(base: Surface, point: MeshPoint) -> Surface {
      var ramp = base;
      ramp.albedo = vec3f(0.5 + 0.5 * point.position.x);
      return ramp;
    }`,
  },
);

test.each([0.3, 0.7, 1.1])(
  "at %d rad, each colour of the scene is bent by Snell's law",
  async (angle) => {
    using game = await emptyGame();
    const { world } = game;
    flatCamera(world, { background: "#000000" });
    addMesh(world, quadMesh(), { unlit: true, surface: [Ramp()] }, { position: [0, 0, -3] });
    const glass = { roughness: 0, surface: [Glass({ ior: 1.6, dispersion: 12, thickness: 1 })] };
    const pane = addMesh(world, quadMesh(), glass, turnedBy(angle));
    const bent = (await readLight(game, SIZE))(128, 128);
    // A pane of no thickness shows how much gets through.
    world.get(pane, MeshRenderer).material.tune(Glass({ thickness: 0 }));
    const straight = (await readLight(game, SIZE))(128, 128);

    const shifts = bent.map((light, channel) => light / straight[channel] - 1);
    expectNear(
      shifts,
      indicesOf(1.6, 12).map((index) => -Math.sin(bendOf(angle, index))),
      0.004,
    );
    const headOn = (0.6 / 2.6) ** 2;
    expect(straight[1] / 0.5).toBeCloseTo(
      1 - headOn - (1 - headOn) * (1 - Math.cos(angle)) ** 5,
      1,
    );
  },
);

test("each colour of the environment is bent by Snell's law", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  // Ahead, the light grows with the direction's x. Behind, where reflections look, it is dark.
  const pixels = (x) => {
    const longitude = ((x + 0.5) / 256 - 0.5) * 2 * Math.PI;
    return range(3).fill(Math.sin(longitude) < -0.3 ? 1 + Math.cos(longitude) : 0);
  };
  world.resource(Assets).provide("ramp.hdr", new Blob([writeRadiance(256, 128, pixels)]));
  world.spawn(Environment({ src: "ramp.hdr" }));
  const surface = [Glass({ ior: 1.6, dispersion: 20, showsScene: false })];
  addMesh(world, quadMesh(), { roughness: 0, surface }, turnedBy(0.7));
  const light = (await readLight(game, SIZE))(128, 128);
  const wanted = indicesOf(1.6, 20).map((index) => 1 - Math.sin(bendOf(0.7, index)));
  expectNear(
    light.map((level) => level / light[1]),
    wanted.map((level) => level / wanted[1]),
    0.012,
  );
  expect(light[1] / wanted[1]).toBeWithin(0.92, 0.96);
});

test("it shows transparents and glass behind it, absorbs with depth, and takes an outline", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { background: "#ffffff" });
  const at = (z) => ({ position: [0, 0, z] });
  const tinted = (absorptionColor) => ({
    roughness: 0,
    surface: [Glass({ ior: 1, thickness: 2, absorptionColor })],
  });
  addMesh(world, quadMesh(), tinted([0.5, 1, 1]), at(-2));
  addMesh(world, quadMesh(), { unlit: true, color: "#000000", opacity: 0.5 }, at(-1));
  addMesh(world, quadMesh(), tinted([1, 0.5, 1]), at(0), Outline());
  expectNear((await readLight(game, SIZE))(128, 128), [0.125, 0.125, 0.5], 0.01);
});

test("what stands in front of glass is not smeared into it", async () => {
  using game = await emptyGame();
  flatCamera(game.world, { background: "#0000ff" });
  addMesh(
    game.world,
    quadMesh(),
    { roughness: 0, surface: [Glass({ thickness: 1 })] },
    turnedBy(0.8),
  );
  addMesh(game.world, quadMesh(), { unlit: true, color: "#ff0000" }, { position: [-1.1, 0, 3] });
  const [red, , blue] = (await readLight(game, SIZE))(128, 128);
  expect([red, blue > 0.9]).toEqual([0, true]);
});

test("glTF's transmission, index, volume and dispersion become Glass", async () => {
  const builder = new GltfBuilder();
  const { document } = builder;
  const extensions = [
    document
      .createExtension(KHRMaterialsTransmission)
      .createTransmission()
      .setTransmissionFactor(0.8),
    document.createExtension(KHRMaterialsIOR).createIOR().setIOR(2.4),
    document.createExtension(KHRMaterialsVolume).createVolume().setThicknessFactor(0.2),
    document.createExtension(KHRMaterialsDispersion).createDispersion().setDispersion(0.4),
  ];
  const material = document.createMaterial().setMetallicFactor(0);
  for (const extension of extensions) material.setExtension(extension.extensionName, extension);
  builder.meshNode("gem", builder.quad().setMaterial(material));
  using game = await emptyGame();
  flatCamera(game.world, { background: "#ffffff" });
  await spawnFile(game, builder.io.writeBinary(document));
  const [{ type, parameters }] = game.world.get(game.world.query(MeshRenderer)[0], MeshRenderer)
    .material.values.surface;
  expect([type, game.world.log.warnings]).toEqual([Glass, []]);
  expect(parameters).toMatchObject({
    transmission: 0.8,
    ior: 2.4,
    thickness: 0.2,
    dispersion: 0.4,
  });
  expect((await readLight(game, SIZE))(128, 128)[1]).toBeWithin(0.6, 0.8);
});
