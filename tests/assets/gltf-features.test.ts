import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import * as extensions from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { validateBytes } from "gltf-validator";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import * as minamo from "minamo";
import { encodePng } from "../../engine/platform/headless/images.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import {
  EXAMPLE_ASSETS,
  emptyGame,
  expectNear,
  flatCamera,
  spawnFile,
  srgb,
} from "../support/scenes.ts";

const { findDescendant, getBounds, RenderSettings } = minamo;

/** Builds a square with `edit`, and draws it filling an 8×8 picture. */
async function drawSquare(edit, view = "lit") {
  const builder = new GltfBuilder();
  const { document } = builder;
  const material = document.createMaterial();
  const primitive = builder.quad().setMaterial(material);
  const node = builder.meshNode("square", primitive);
  const unlit = () => {
    const extension = document.createExtension(extensions.KHRMaterialsUnlit);
    material.setExtension("KHR_materials_unlit", extension.createUnlit());
  };
  const texture = (width, pixels) => {
    const image = encodePng({
      width,
      height: pixels.length / width,
      data: new Uint8Array(pixels.flat()),
    });
    return document.createTexture().setImage(image).setMimeType("image/png");
  };
  await edit({ builder, document, material, primitive, node, unlit, texture });

  using game = await emptyGame();
  await spawnFile(game, builder.glb());
  flatCamera(game.world, { background: [0, 0, 1] });
  game.world.resource(RenderSettings).set({ view });
  return await game.capture({ width: 8, height: 8 });
}

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const QUARTERS = [RED, GREEN, [200, 100, 50], WHITE].map((color) => [...color, 255]);
const corners = (frame) => [
  frame.pixel(1, 1),
  frame.pixel(6, 1),
  frame.pixel(1, 6),
  frame.pixel(6, 6),
];

describe("materials", () => {
  test("an unlit texture comes out as it went in, the right way up", async () => {
    const frame = await drawSquare(({ material, unlit, texture }) => {
      unlit();
      material
        .setBaseColorTexture(texture(2, QUARTERS))
        .getBaseColorTextureInfo()
        .setMagFilter(9728);
    });
    expect(corners(frame)).toEqual([RED, GREEN, [200, 100, 50], WHITE]);
  });

  test("a texture transform, on the second UV set", async () => {
    const frame = await drawSquare(({ builder, document, primitive, material, unlit, texture }) => {
      unlit();
      primitive.setAttribute("TEXCOORD_1", primitive.getAttribute("TEXCOORD_0"));
      primitive.setAttribute("TEXCOORD_0", builder.accessor("VEC2", new Array(8).fill(0)));
      const transform = document.createExtension(extensions.KHRTextureTransform).createTransform();
      transform
        .setRotation(Math.PI / 2)
        .setOffset([0, 1])
        .setTexCoord(1);
      const info = material.setBaseColorTexture(texture(2, QUARTERS)).getBaseColorTextureInfo();
      info.setMagFilter(9728).setExtension("KHR_texture_transform", transform);
    });
    // (u, v) becomes (v, 1 − u).
    expect(corners(frame)).toEqual([[200, 100, 50], RED, WHITE, GREEN]);
  });

  test("mipmaps average light, not sRGB numbers", async () => {
    const stripes = Array.from({ length: 64 * 64 }, (_, at) =>
      at % 8 === 0 ? [...WHITE, 255] : [0, 0, 0, 255],
    );
    const frame = await drawSquare(({ material, unlit, texture }) => {
      unlit();
      material.setBaseColorTexture(texture(64, stripes));
    });
    expectNear(frame.pixel(4, 4), new Array(3).fill(srgb(1 / 8)), 2);
  });

  test.each([
    ["OPAQUE", 0.25, [1, 0, 0]],
    ["MASK", 0.45, [0, 0, 1]],
    ["MASK", 0.55, [1, 0, 0]],
    ["BLEND", 0.25, [0.25, 0, 0.75]],
  ])("alpha mode %s at %p", async (mode, alpha, expected) => {
    const frame = await drawSquare(({ material, unlit }) => {
      unlit();
      material.setAlphaMode(mode).setBaseColorFactor([1, 0, 0, alpha]);
    });
    expectNear(frame.pixel(4, 4), expected.map(srgb), 1);
  });

  test("vertex colours multiply the base colour", async () => {
    const frame = await drawSquare(({ builder, primitive, material }) => {
      material.setBaseColorFactor([0.5, 1, 1, 1]);
      const colors = builder.accessor("VEC3", new Array(4).fill([255, 51, 0]).flat(), Uint8Array);
      primitive.setAttribute("COLOR_0", colors.setNormalized(true));
    }, "albedo");
    expectNear(frame.pixel(4, 4), [0.5, 0.2, 0].map(srgb), 1);
  });

  test("emissive strength", async () => {
    const frame = await drawSquare(({ document, material }) => {
      const strength = document.createExtension(extensions.KHRMaterialsEmissiveStrength);
      material.setEmissiveFactor([0.1, 0.05, 0]);
      material.setExtension(
        "KHR_materials_emissive_strength",
        strength.createEmissiveStrength().setEmissiveStrength(4),
      );
    });
    expectNear(frame.pixel(4, 4), [0.4, 0.2, 0].map(srgb), 1);
  });
});

describe("sides and normals", () => {
  const shown = (normal) => normal.map((value) => 127.5 + 127.5 * value);
  const turn = (angle) => [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)];

  test("missing normals are flat", async () => {
    const frame = await drawSquare(({ node }) => node.setRotation(turn(0.5)), "normal");
    expectNear(frame.pixel(4, 4), shown([Math.sin(0.5), 0, Math.cos(0.5)]), 1);
  });

  test.each([
    ["a back face is hidden", [1, 1, 1], Math.PI, false, [0, 0, 0]],
    ["a double-sided back faces the viewer", [1, 1, 1], Math.PI, true, shown([0, 0, 1])],
    ["a mirrored front stays a front", [-1, 1, 1], 0, false, shown([0, 0, 1])],
    ["mirroring in z turns it away", [1, 1, -1], 0, false, [0, 0, 0]],
    ["a mirrored double-sided back faces the viewer", [1, 1, -1], 0, true, shown([0, 0, 1])],
  ])("%s", async (_, scale, angle, doubleSided, expected) => {
    for (const hasNormals of [true, false]) {
      const frame = await drawSquare(({ builder, node, material, primitive }) => {
        if (hasNormals)
          primitive.setAttribute(
            "NORMAL",
            builder.accessor("VEC3", new Array(4).fill([0, 0, 1]).flat()),
          );
        node.setScale(scale).setRotation(turn(angle));
        material.setDoubleSided(doubleSided);
      }, "normal");
      expectNear(frame.pixel(4, 4), expected, 1);
    }
  });

  test.each([true, false])(
    "a normal map's red is right and green is up (tangents: %p)",
    async (hasTangents) => {
      for (const mirror of [1, -1]) {
        const frame = await drawSquare(({ builder, node, primitive, material, texture }) => {
          node.setScale([mirror, 1, 1]);
          primitive.setAttribute(
            "NORMAL",
            builder.accessor("VEC3", new Array(4).fill([0, 0, 1]).flat()),
          );
          if (hasTangents)
            primitive.setAttribute(
              "TANGENT",
              builder.accessor("VEC4", new Array(4).fill([1, 0, 0, 1]).flat()),
            );
          material.setNormalTexture(
            texture(1, [[...shown([0.36, 0.48, 0.8]).map(Math.round), 255]]),
          );
        }, "normal");
        expectNear(frame.pixel(4, 4), shown([0.36 * mirror, 0.48, 0.8]), 1.5);
      }
    },
  );
});

describe("geometry encodings", () => {
  const ENCODINGS = {
    plain() {},
    sparse: ({ primitive }) => primitive.getAttribute("POSITION").setSparse(true),
    quantized({ builder, document, primitive }) {
      document.createExtension(extensions.KHRMeshQuantization).setRequired(true);
      const values = primitive
        .getAttribute("POSITION")
        .getArray()
        .map((value) => value * 32767);
      primitive.setAttribute(
        "POSITION",
        builder.accessor("VEC3", new Int16Array(values)).setNormalized(true),
      );
    },
    strip: ({ builder, primitive }) =>
      primitive.setMode(5).setIndices(builder.accessor("SCALAR", [0, 2, 1, 3], Uint8Array)),
    fan: ({ builder, primitive }) =>
      primitive.setMode(6).setIndices(builder.accessor("SCALAR", [0, 2, 3, 1], Uint8Array)),
    async draco({ builder, document }) {
      document.createExtension(extensions.KHRDracoMeshCompression).setRequired(true);
      builder.io.registerDependencies({ "draco3d.encoder": await draco.createEncoderModule() });
    },
    async meshopt({ builder, document }) {
      await MeshoptEncoder.ready;
      document.createExtension(extensions.EXTMeshoptCompression).setRequired(true);
      builder.io.registerDependencies({ "meshopt.encoder": MeshoptEncoder });
    },
  };

  test.each(Object.keys(ENCODINGS))("%s", async (name) => {
    const frame = await drawSquare(async (parts) => {
      parts.unlit();
      parts.node.setScale([0.5, 0.5, 1]);
      await ENCODINGS[name](parts);
    });
    const rows = [1, 2, 5, 6].map((y) => [1, 2, 5, 6].map((x) => frame.pixel(x, y)));
    const [outside, inside] = [
      [BLUE, BLUE, BLUE, BLUE],
      [BLUE, WHITE, WHITE, BLUE],
    ];
    expect(rows).toEqual([outside, inside, inside, outside]);
  });
});

describe("nodes", () => {
  test("cameras and lights become components", async () => {
    const builder = new GltfBuilder();
    const { document } = builder;
    const punctual = document.createExtension(extensions.KHRLightsPunctual);
    const addLight = (type) => {
      const light = punctual.createLight().setType(type).setIntensity(7).setColor([1, 0.5, 0]);
      builder.node(type).setExtension("KHR_lights_punctual", light);
      return light;
    };
    addLight("spot").setRange(9).setOuterConeAngle(0.5).setInnerConeAngle(0.125);
    addLight("point");
    addLight("directional");
    builder.node("wide").setCamera(document.createCamera().setYFov(1.25).setZNear(0.5).setZFar(64));
    builder.node("flat").setCamera(document.createCamera().setType("orthographic").setYMag(3));

    using game = await emptyGame();
    const root = await spawnFile(game, builder.glb());
    const values = (name, type) => game.world.get(findDescendant(game.world, root, name), type);
    const color = [1, 0.5, 0];
    expect(values("spot", minamo.SpotLight)).toEqual({
      color,
      intensity: 7,
      range: 9,
      angle: 0.5,
      softness: 0.75,
    });
    expect(values("point", minamo.PointLight).range).toBe(Infinity);
    expect(values("directional", minamo.DirectionalLight)).toEqual({ color, intensity: 7 });
    expect(values("wide", minamo.Camera)).toMatchObject({ fov: 1.25, near: 0.5, far: 64 });
    expect(values("flat", minamo.Camera)).toMatchObject({ projection: "orthographic", height: 6 });
  });

  test("extras.components, as an object or as Blender's string", async () => {
    const Door = minamo.defineComponent("Door", { key: minamo.text("none") });
    const builder = new GltfBuilder();
    builder.node("front").setExtras({ components: { Door: { key: "brass" }, PointLight: {} } });
    builder.node("back").setExtras({ components: '{"Door": {}, "Trap": {}}' });

    using game = await emptyGame();
    game.app.addComponent(Door);
    await spawnFile(game, builder.glb());
    const { world } = game;
    expect(world.query(Door).map((door) => world.get(door, Door).key)).toEqual(["brass", "none"]);
    expect(world.query(Door, minamo.PointLight)).toHaveLength(1);
    expect(world.log.warnings).toEqual([expect.stringMatching(/test.glb: node "back".*"Trap"/)]);
  });

  test("a matrix of zero scale loads", async () => {
    const builder = new GltfBuilder();
    builder.meshNode("gone", builder.quad());
    const { json, resources } = await builder.io.writeJSON(builder.document);
    json.nodes[0].matrix = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 1];
    json.buffers[0].uri = `data:;base64,${Object.values(resources)[0].toBase64()}`;
    using game = await emptyGame();
    const root = await spawnFile(game, JSON.stringify(json));
    expect(getBounds(game.world, root)).toEqual({ min: [1, 2, 3], max: [1, 2, 3] });
  });
});

test("the keeper is valid glTF", async () => {
  const { issues } = await validateBytes(
    await Bun.file(join(EXAMPLE_ASSETS, "keeper.glb")).bytes(),
  );
  expect(issues.messages.filter((message) => message.severity < 2)).toEqual([]);
});

test("tangents that are not numbers are dropped, and the mesh is kept", async () => {
  const frame = await drawSquare(({ builder, primitive }) => {
    primitive.setAttribute("NORMAL", builder.accessor("VEC3", new Array(4).fill([0, 0, 1]).flat()));
    primitive.setAttribute("TANGENT", builder.accessor("VEC4", new Array(16).fill(Number.NaN)));
  }, "normal");
  expectNear(frame.pixel(4, 4), [127.5, 127.5, 255], 1);
});

test.each([
  ["an object", { Wet: {}, Glass: { ior: 1.25 } }],
  ["a string", '{ "Wet": {}, "Glass": { "ior": 1.25 } }'],
])("extras.surface as %s gives a material its layers", async (_, surface) => {
  const builder = new GltfBuilder();
  const material = builder.document.createMaterial().setExtras({ surface });
  builder.meshNode("pane", builder.quad().setMaterial(material));
  using game = await emptyGame();
  const pane = findDescendant(game.world, await spawnFile(game, builder.glb()), "pane");
  const layers = game.world.get(pane, minamo.MeshRenderer).material.values.surface;
  expect(layers.map(({ type }) => type)).toEqual([minamo.Wet, minamo.Glass]);
  expect(layers[1].parameters.ior).toBe(1.25);
});
