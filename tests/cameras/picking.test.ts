import { describe, expect, test } from "bun:test";
import {
  boxMesh,
  Camera,
  Hidden,
  lookFrom,
  Material,
  MeshRenderer,
  Parent,
  pick,
  pointerRay,
  raycast,
  Texture,
  Transform,
  vec3,
} from "minamo";
import {
  addMesh,
  EXAMPLE_ASSETS,
  emptyGame,
  expectNear,
  quadMesh,
  range,
  spawnFile,
} from "../support/scenes.ts";

const [WIDTH, HEIGHT] = [64, 36];
const RED = { color: "#ff0000", unlit: true };
const TURNED = [0, 1, 0, 0];

/** Three by two texels, of which half are holes. */
function holes(options) {
  const data = new Uint8Array([255, 0, 0, 255, 255, 0].flatMap((alpha) => [255, 255, 255, alpha]));
  return new Texture({ width: 3, height: 2, data }, { mipmaps: false, ...options });
}

const cutOut = (options) => ({ alphaMode: "mask", colorMap: holes(options) });
const fading = { colors: [0, 1, 0.2, 0.9].flatMap((alpha) => [1, 1, 1, alpha]) };
const placed = { scale: [2.3, 1.7], rotation: 0.4, offset: [-0.6, 0.2] };

/** A red thing before a green wall: its mesh, material, Transform, the camera, and whether it shows. */
const SCENES = {
  "a back face": [quadMesh(), {}, { rotation: TURNED }, {}, false],
  "a double-sided back face": [quadMesh(), { doubleSided: true }, { rotation: TURNED }, {}, true],
  "a mirrored front": [quadMesh(), {}, { scale: [-1, 1, 1] }, {}, true],
  "a mirrored back": [quadMesh(), {}, { scale: [1, 1, -1] }, {}, false],
  "a mesh scaled flat": [quadMesh(), {}, { scale: [1, 1, 0] }, {}, true],
  "the inside of a box": [boxMesh(), {}, { scale: [20, 20, 20] }, {}, false],
  "the near plane": [quadMesh(), {}, { scale: [2, 2, 2] }, { near: 4.5 }, true],
  "the far plane": [quadMesh(), {}, { scale: [2, 2, 2] }, { far: 4.7 }, true],
  "planes the wrong way round": [quadMesh(), {}, {}, { near: 9, far: 1 }, true],
  "a cut-out": [quadMesh(), cutOut({}), {}, {}, true],
  "a repeated cut-out": [quadMesh(), cutOut({ ...placed, filter: "nearest" }), {}, {}, true],
  "a mirrored, clamped cut-out": [
    quadMesh(),
    cutOut({ ...placed, wrapU: "mirror", wrapV: "clamp" }),
    {},
    {},
    true,
  ],
  "second UVs": [
    quadMesh({ secondUvs: [1, 1, 1, 0, 0, 1, 0, 0] }),
    cutOut({ uvSet: 1 }),
    {},
    {},
    true,
  ],
  "vertex alpha": [
    quadMesh(fading),
    { alphaMode: "mask", alphaCutoff: 0.3, opacity: 0.7 },
    {},
    {},
    true,
  ],
  "blended holes": [
    quadMesh(),
    { alphaMode: "blend", colorMap: holes({ filter: "nearest" }) },
    {},
    {},
    true,
  ],
  "alpha that is ignored": [quadMesh(), { colorMap: holes({}) }, {}, {}, true],
  "no opacity": [quadMesh(), { opacity: 0 }, {}, {}, false],
};

/** Compares `pick` with every pixel away from an edge. Returns how many of those are red. */
async function expectPicksDrawn(game, red, green) {
  const frame = await game.capture({ width: WIDTH, height: HEIGHT });
  const drawnAt = (x, y) => [red, green][frame.pixel(x, y).findIndex((level) => level > 128)];
  const wrong = [];
  let reds = 0;
  for (const cell of range((WIDTH - 2) * (HEIGHT - 2))) {
    const [x, y] = [1 + (cell % (WIDTH - 2)), 1 + Math.floor(cell / (WIDTH - 2))];
    const drawn = drawnAt(x, y);
    const around = [drawnAt(x - 1, y), drawnAt(x + 1, y), drawnAt(x, y - 1), drawnAt(x, y + 1)];
    if (cell % 3 > 0 || around.some((other) => other !== drawn)) continue;
    game.input.pointAt((x + 0.5) / WIDTH, (y + 0.5) / HEIGHT);
    if (pick(game.world)?.entity !== drawn) wrong.push([x, y]);
    reds += Number(drawn === red);
  }
  expect(wrong).toEqual([]);
  return reds;
}

describe.each(["perspective", "orthographic"])("%s", (projection) => {
  async function stage(lens = {}) {
    const game = await emptyGame();
    const settings = { projection, height: 3, fov: 0.65, toneMapping: "none", ...lens };
    game.world.spawn(Camera(settings), lookFrom([2, 1, 4]));
    const place = { position: [0, 0, -2], scale: [9, 9, 1] };
    const wall = addMesh(game.world, quadMesh(), { color: "#00ff00", unlit: true }, place);
    return Object.assign(game, { wall });
  }

  test.each(Object.keys(SCENES))("pick agrees with the pixels of %s", async (name) => {
    const [mesh, material, transform, lens, isSeen] = SCENES[name];
    using game = await stage(lens);
    const thing = addMesh(game.world, mesh, { ...RED, ...material }, transform);
    expect((await expectPicksDrawn(game, thing, game.wall)) > 0).toBe(isSeen);
  });

  test("pick passes through what is under a hidden entity", async () => {
    using game = await stage();
    const entity = game.world.spawn(Transform(), Hidden());
    const thing = addMesh(game.world, quadMesh(), RED, {}, Parent({ entity }));
    expect(await expectPicksDrawn(game, thing, game.wall)).toBe(0);
  });

  test("pick measures from the ray's origin, and raycast still meets back faces", async () => {
    using game = await stage({ near: 1 });
    const { world } = game;
    const back = addMesh(world, quadMesh(), RED, { rotation: TURNED });
    game.input.pointAt(0.5, 0.5);
    expect(raycast(world, pointerRay(world)).entity).toBe(back);
    const { point, distance } = pick(world);
    expectNear([...point, distance], [-1, -0.5, -2, vec3.length([3, 1.5, 6])], 1e-4);
    expect(pick(world, { maxDistance: distance - 0.01 })).toBeUndefined();
    expect(pick(world, { maxDistance: distance + 0.01 }).entity).toBe(game.wall);
    const ray = pointerRay(world, [0.3, 0.4]);
    expectNear(pick(world, { ray }).point, raycast(world, ray, { ignore: back }).point, 1e-4);
  });
});

test("an orthographic camera with a negative near plane picks what is behind it", async () => {
  using game = await emptyGame();
  game.world.spawn(
    Camera({ projection: "orthographic", height: 3, near: -9, toneMapping: "none" }),
  );
  const thing = addMesh(game.world, quadMesh(), RED, { position: [0, 0, 5] });
  expect(await expectPicksDrawn(game, thing)).toBeGreaterThan(0);
});

test.each([1, -1])("a skinned model scaled by %d is picked on its near side", async (side) => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Camera(), lookFrom([0, 1, 4], [0, 1, 0]));
  const file = Bun.file(`${EXAMPLE_ASSETS}/keeper.glb`).bytes();
  await spawnFile(game, file, Transform({ scale: [side, 1, 1] }));
  for (const part of world.query(MeshRenderer))
    world.set(part, MeshRenderer, { material: new Material() });
  game.input.pointAt(0.5, 0.5);
  game.step();
  expectNear(pick(world).point, raycast(world, pointerRay(world)).point, 1e-4);
});
