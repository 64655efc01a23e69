import { expect, test } from "bun:test";
import {
  Assets,
  Bump,
  Camera,
  Displacement,
  defineSurface,
  lookFrom,
  MeshRenderer,
  NoiseBump,
  Parallax,
  planeMesh,
  pointerRay,
  sphereMesh,
  Texture,
  Triplanar,
  vec3,
} from "minamo";
import { encodePng } from "../../../engine/platform/headless/images.ts";
import { paint } from "../../../examples/scenery/paint.ts";
import { degreesBetween, mean, readNormals } from "../../support/g-buffer.ts";
import { GltfBuilder } from "../../support/gltf-builder.ts";
import {
  addMesh,
  emptyGame,
  expectNear,
  flatCamera,
  quadMesh,
  range,
  readLight,
} from "../../support/scenes.ts";

const SIZE = { width: 128, height: 128 };
const TEXELS = 64;
const TURN = Math.PI * 2;

const hills = (u, v) => 0.5 + 0.3 * Math.sin(TURN * 2 * u) + 0.2 * Math.cos(TURN * (u + 3 * v));
const heightMap = paint(hills, {}, TEXELS);
const riseOver = (u, v, right, down) =>
  hills(u + right / 2, v + down / 2) - hills(u - right / 2, v - down / 2);
/** Its slopes are four times the height map's, to use more of a byte. */
const derivativeMap = paint(
  (u, v) =>
    [riseOver(u, v, 1 / TEXELS, 0), riseOver(u, v, 0, 1 / TEXELS), 0].map(
      (rise) => (128 + 127 * 4 * rise) / 255,
    ),
  {},
  TEXELS,
);

/** From the surface gradient of `height`, by central differences. */
function bumpedNormal(height, point, normal) {
  const gradient = range(3).map((axis) => {
    const at = (step) => height(point.with(axis, point[axis] + step));
    return (at(1e-4) - at(-1e-4)) / 2e-4;
  });
  return vec3.subtract(normal, vec3.addScaled(gradient, normal, -vec3.dot(gradient, normal)));
}

/** The mean error in degrees. `surfaceAt` gives the point and normal under x and y, if any. */
async function errorOf(
  game,
  height,
  surfaceAt = (x, y) => [
    [x, y, 0],
    [0, 0, 1],
  ],
) {
  const normalAt = await readNormals(game, SIZE);
  const samples = range(40 * 40).flatMap((cell) => {
    const [column, row] = [4 + (cell % 40) * 3, 4 + Math.floor(cell / 40) * 3];
    const found = surfaceAt((column + 0.5) / 64 - 1, 1 - (row + 0.5) / 64);
    if (!found) return [];
    const wanted = bumpedNormal(height, ...found);
    return [[degreesBetween(normalAt(column, row), wanted), degreesBetween(found[1], wanted)]];
  });
  // Ignoring the bump must be far from passing.
  expect(mean(samples.map(([, tilt]) => tilt))).toBeGreaterThan(10);
  return mean(samples.map(([error]) => error));
}

const LAYOUTS = {
  plain: (x, y) => [(x + 1) / 2, (1 - y) / 2],
  mirrored: (x, y) => [(1 - x) / 2, (1 - y) / 2],
  rotated: (x, y) => [0.4 * x + 0.3 * y, 0.3 * x - 0.4 * y],
};
const CORNERS = [
  [-1, 1],
  [1, 1],
  [-1, -1],
  [1, -1],
];
const SOURCES = {
  "a height map": (options) => Bump({ heightMap, ...options }),
  "a derivative map": ({ strength = 1, ...options }) =>
    Bump({ derivativeMap, strength: strength / 4, ...options }),
};

for (const [source, layer] of Object.entries(SOURCES)) {
  test.each(Object.keys(LAYOUTS))(
    `${source} gives the analytic normals: %s UVs, scaled`,
    async (name) => {
      using game = await emptyGame();
      flatCamera(game.world);
      const mesh = quadMesh({ uvs: CORNERS.flatMap((corner) => LAYOUTS[name](...corner)) });
      addMesh(game.world, mesh, { surface: [layer({ depth: 0.2 })] }, { scale: [-1.2, 1.7, 3] });
      const height = ([x, y]) => 0.2 * hills(...LAYOUTS[name](x / -1.2, y / 1.7));
      expect(await errorOf(game, height)).toBeLessThan(2);
    },
  );

  test.each([1, 3])(
    `${source} at the automatic scale is a texel deep, at a scale of %d`,
    async (scale) => {
      using game = await emptyGame();
      flatCamera(game.world);
      addMesh(
        game.world,
        quadMesh(),
        { surface: [layer({ strength: 5 })] },
        { scale: [scale, scale, 1] },
      );
      const height = ([x, y]) =>
        ((5 * 2 * scale) / TEXELS) * hills(...LAYOUTS.plain(x / scale, y / scale));
      expect(await errorOf(game, height)).toBeLessThan(2);
    },
  );
}

test("layers with their own UV scales add up", async () => {
  using game = await emptyGame();
  flatCamera(game.world);
  const finer = new Texture(heightMap.image, { scale: [1.5, 0.5] });
  const surface = [Bump({ heightMap, depth: 0.1 }), Bump({ heightMap: finer, depth: 0.1 })];
  addMesh(game.world, quadMesh(), { surface });
  const height = ([x, y]) => {
    const [u, v] = LAYOUTS.plain(x, y);
    return 0.1 * (hills(u, v) + hills(u * 1.5, v * 0.5));
  };
  expect(await errorOf(game, height)).toBeLessThan(2);
});

function onBall(x, y) {
  const point = [x, y, Math.sqrt(1 - x * x - y * y)];
  return point[2] > 0.3 ? [point, point] : undefined;
}

async function ballWith(layer) {
  const game = await emptyGame();
  flatCamera(game.world);
  addMesh(
    game.world,
    sphereMesh({ radius: 0.25, segments: 96 }),
    { surface: [layer] },
    { scale: [4, 4, 4] },
  );
  return game;
}

test("a volume function gives its surface gradient, on a scaled ball", async () => {
  const source =
    "fn height(at: vec3f) -> f32 { return 0.06 * sin(at.x * 7.0 + at.z * 9.0) * cos(at.y * 5.0); }";
  using game = await ballWith(defineSurface("Ridges", {}, { file: "ridges.wgsl", source })());
  const height = ([x, y, z]) => 0.06 * Math.sin(x * 7 + z * 9) * Math.cos(y * 5);
  expect(await errorOf(game, height, onBall)).toBeLessThan(2);
});

test("the noise's own gradient agrees with differences of its values", async () => {
  const source = "fn height(at: vec3f) -> f32 { return 0.15 * noise(at / 0.3); }";
  using numeric = await ballWith(defineSurface("Noise", {}, { file: "noise.wgsl", source })());
  using exact = await ballWith(NoiseBump({ size: 0.3, depth: 0.15, octaves: 1 }));
  const [first, second] = [await readNormals(numeric, SIZE), await readNormals(exact, SIZE)];
  const columns = range(80).map((index) => 24 + index);
  expect(mean(columns.map((x) => degreesBetween(first(x, 50), second(x, 50))))).toBeLessThan(1);
  const plain = (x) => onBall((x + 0.5) / 64 - 1, 1 - 50.5 / 64)[1];
  expect(mean(columns.map((x) => degreesBetween(first(x, 50), plain(x))))).toBeGreaterThan(10);
});

test.each([[{ heightMap, depth: 0.15 }], [{ derivativeMap, depth: 0.15 / 4, followsMesh: true }]])(
  "triplanar bump is the gradient of three planes with fixed weights: %#",
  async (options) => {
    using game = await ballWith(Triplanar({ ...options, size: 2, sharpness: 4 }));
    let normal = null;
    const height = ([x, y, z]) => {
      const [right, , front] = normal.map(Math.sign);
      const planes = [
        hills((-z * right) / 2, -y / 2),
        hills((x * Math.sign(normal[1])) / 2, z / 2),
        hills((x * front) / 2, -y / 2),
      ];
      const weights = normal.map((part) => part ** 4);
      return (0.15 * vec3.dot(planes, weights)) / vec3.dot(weights, [1, 1, 1]);
    };
    const surfaceAt = (x, y) => {
      normal = onBall(x, y)?.[1];
      return onBall(x, y);
    };
    expect(await errorOf(game, height, surfaceAt)).toBeLessThan(2);
  },
);

test("triplanar colour takes the top map where the surface faces up", async () => {
  const [colorMap, topColorMap] = [
    [1, 0, 0],
    [0, 1, 0],
  ].map((color) => paint(() => color, {}, 1));
  using game = await ballWith(Triplanar({ colorMap, topColorMap, sharpness: 2 }));
  const [ball] = game.world.query(MeshRenderer);
  game.world.get(ball, MeshRenderer).material.set({ unlit: true });
  const lightAt = await readLight(game, SIZE);
  const up = (1 - 20.5 / 64) ** 2;
  expectNear([...lightAt(64, 20), ...lightAt(64, 108)], [1 - up, up, 0, 1, 0, 0], 0.01);
});

test("displaced vertices have the height and the normals of the function", async () => {
  using game = await emptyGame();
  const camera = flatCamera(game.world);
  const upright = { rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] };
  const material = { unlit: true, surface: [Displacement({ heightMap, depth: 0.2, midLevel: 0 })] };
  addMesh(game.world, planeMesh({ width: 2, depth: 2, segments: 96 }), material, upright);
  expect(await errorOf(game, ([x, y]) => 0.2 * hills(...LAYOUTS.plain(x, y)))).toBeLessThan(2);

  // From the side, with the plane itself out of the picture, the ridges still show.
  game.world.add(camera, lookFrom([0, 10, 1.1], [0, 0, 1.1]));
  const frame = await game.capture(SIZE);
  const ridge = range(128).filter((row) => frame.pixel(8, row)[0] > 200).length;
  expect(ridge / 64).toBeCloseTo(
    0.2 * (0.5 + 0.3 * Math.sin(TURN * 2 * (8.5 / 128)) + 0.2) - 0.1,
    1,
  );
  expect(ridge).toBeGreaterThan(3);
});

test.each(["plain", "mirrored"])(
  "parallax over a step lands where a ray does: %s",
  async (layout) => {
    using game = await emptyGame();
    const { world } = game;
    const isMirrored = layout === "mirrored";
    const isPit = (u) => u > 0.3 && u < 0.7;
    const step = paint((u) => Number(!isPit(u)), { mipmaps: false }, 250);
    const source = `fn surface(base: Surface, point: MeshPoint) -> Surface {
    var shown = base;
    shown.albedo = vec3f(point.uv, 0.0);
    return shown;
  }`;
    const ShowUv = defineSurface("ShowUv", {}, { file: "uv.wgsl", source });
    const surface = [Parallax({ heightMap: step, depth: 0.3 }), ShowUv()];
    addMesh(world, quadMesh(), { unlit: true, surface }, { scale: [isMirrored ? -1 : 1, 1, 1] });
    world.spawn(Camera({ fov: 0.6 }), lookFrom([-2, 0.8, 2]));
    const lightAt = await readLight(game, { width: 160, height: 90 });

    const shifts = range(52).map((index) => {
      const column = 54 + index;
      const { origin, direction } = pointerRay(world, [(column + 0.5) / 160, 45.5 / 90]);
      const at = (z) => vec3.addScaled(origin, direction, (z - origin[2]) / direction[2]);
      const uvAt = (z) => LAYOUTS[layout](...at(z));
      let z = 0;
      while (z > -0.3 && isPit(uvAt(z)[0])) z -= 0.0005;
      expectNear(lightAt(column, 45), uvAt(z), 0.006);
      return z;
    });
    expect(shifts.filter((z) => z < -0.29).length).toBeGreaterThan(5);
    expect(shifts.filter((z) => z < -0.01 && z > -0.29).length).toBeGreaterThan(5);
  },
);

test("a glTF normal map without tangents gets MikkTSpace's, split along a mirror seam", async () => {
  const builder = new GltfBuilder();
  const { document } = builder;
  const accessor = (type, array) =>
    document
      .createAccessor()
      .setType(type)
      .setArray(array)
      .setBuffer(document.getRoot().listBuffers()[0]);
  const image = encodePng(paint(() => 0.5, {}, 1).image);
  const material = document
    .createMaterial()
    .setNormalTexture(document.createTexture().setImage(image).setMimeType("image/png"));
  const primitive = document
    .createPrimitive()
    .setMaterial(material)
    .setAttribute(
      "POSITION",
      accessor("VEC3", Float32Array.of(0, 0, 0, 0, 1, 0, 1, 0, 0, -1, 0, 0)),
    )
    .setAttribute("NORMAL", accessor("VEC3", Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1)))
    .setAttribute("TEXCOORD_0", accessor("VEC2", Float32Array.of(0, 1, 0, 0, 1, 1, 1, 1)))
    .setIndices(accessor("SCALAR", Uint16Array.of(0, 2, 1, 0, 1, 3)));
  builder.meshNode("wings", primitive);
  using game = await emptyGame();
  game.world
    .resource(Assets)
    .provide("wings.glb", new Blob([await builder.io.writeBinary(document)]));
  const { nodes } = await game.world.resource(Assets).loadModel("wings.glb");
  const { indices, tangents, vertexCount } = nodes[0].parts[0].mesh;
  expect(vertexCount).toBe(6);
  const byCorner = [...indices].flatMap((vertex) => [
    ...tangents.subarray(vertex * 4, vertex * 4 + 4),
  ]);
  expectNear(
    byCorner,
    range(6).flatMap((corner) => (corner < 3 ? [1, 0, 0, 1] : [-1, 0, 0, -1])),
    1e-6,
  );
});
