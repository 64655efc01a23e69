import { afterAll, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import { Animator, Assets, getBounds, Model, vec3 } from "minamo";
import { convertModel } from "minamo/tools";
import { AnimationMixer, Box3 } from "three";
import { FBXLoader } from "three/addons/loaders/FBXLoader.js";
import { startDevServer } from "../../engine/tools/dev-server/server.ts";
import { CORPUS_MODELS, corpusPath, corpusTest } from "../support/corpus.ts";
import { runMinamo } from "../support/processes.ts";
import { emptyGame, expectNear, range, temporaryFolder } from "../support/scenes.ts";

const folder = temporaryFolder();
afterAll(() => folder[Symbol.dispose]());
const file = (name) => join(folder.path, name);

/** Converts and validates a file, and shows it in a game. */
async function open(path, options) {
  const { glb, warnings } = await convertModel(path, options);
  const { issues } = await validateBytes(glb, { maxIssues: 100_000 });
  expect(issues.messages.filter(({ severity }) => severity === 0).slice(0, 3)).toEqual([]);
  const game = await emptyGame();
  const assets = game.world.resource(Assets);
  assets.provide("a.glb", new Blob([glb]));
  const model = await assets.loadModel("a.glb");
  const entity = game.world.spawn(Model({ src: "a.glb" }));
  const boundsAt = (time) => {
    if (time !== undefined) game.world.add(entity, Animator({ time }));
    return Object.values(getBounds(game.world, entity)).flat();
  };
  return Object.assign(game, {
    glb,
    warnings,
    model,
    entity,
    boundsAt,
    parts: model.nodes.flatMap(({ parts }) => parts),
  });
}

const OBJ =
  "mtllib My Café.MTL\no Café\nv 0 0 0\nv 1.5 0 0\nv 0 2 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl Crème brûlée\nf 1/1 2/2 3/3\n";
const mtlWith = (image) => `newmtl Crème brûlée\nKd 1 1 1\nmap_Kd ${image}\n`;
const TGA = Uint8Array.of(
  0,
  0,
  2,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
  2,
  0,
  1,
  0,
  24,
  0,
  0,
  0,
  255,
  255,
  0,
  0,
);
const BMP = Buffer.from(
  "424d3e0000000000000036000000280000000200000001000000010018000000000008000000000000000000000000000000000000000000ffff00000000".padEnd(
    124,
    "0",
  ),
  "hex",
);
const ENCODINGS = {
  "UTF-8 with a BOM and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE with no BOM": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "decimal commas, tabs and CR": (text) => text.replace("1.5 ", "1,5\t").replaceAll("\n", "\r"),
};

test.each(Object.keys(ENCODINGS))("an OBJ in %s gives the same model", async (name) => {
  await Bun.write(file("text/Maps/wall.tga"), TGA);
  const convertAs = async (encode) => {
    await Bun.write(file("text/a.obj"), encode(OBJ));
    await Bun.write(file("text/my café.mtl"), encode(mtlWith("C:\\Users\\Zoë\\maps\\WALL.TGA")));
    return (await convertModel(file("text/a.obj"))).glb;
  };
  expect(await convertAs(ENCODINGS[name])).toEqual(await convertAs(String));
});

test.each([
  ["wall.tga", TGA, "..\\old\\Wall.TGA"],
  ["textures/wall.bmp", BMP, "wall.dds"],
  ["стена.tga", TGA, "ñòåíà.tga"],
])("the texture %s is found and embedded", async (path, bytes, named) => {
  using own = temporaryFolder();
  const files = { "a.obj": OBJ, "a.mtl": mtlWith(named), [path]: bytes };
  for (const [name, contents] of Object.entries(files))
    await Bun.write(join(own.path, name), contents);
  using game = await open(join(own.path, "a.obj"));
  const { name, colorMap } = game.parts[0].material.values;
  expect([name, [...colorMap.image.data], game.warnings]).toEqual([
    "Crème brûlée",
    [255, 0, 0, 255, 0, 0, 255, 255],
    [],
  ]);
});

const fbxWith = (settings) => `FBXHeaderExtension: {\n FBXVersion: 7400\n}
GlobalSettings: {\n Version: 1000\n Properties70: {\n${Object.entries(settings)
  .map(([name, value]) => `  P: "${name}", "double", "Number", "",${value}`)
  .join("\n")}\n }\n}
Objects: {
 Geometry: 1, "Geometry::a", "Mesh" {\n  Vertices: *9 {\n   a: 0,0,0,100,0,0,0,20,300\n  }\n  PolygonVertexIndex: *3 {\n   a: 0,1,-3\n  }\n }
 Model: 2, "Model::a", "Mesh" {\n  Version: 232\n }
}
Connections: {\n C: "OO",2,0\n C: "OO",1,2\n}\n`;

test("an FBX file's units and axes are corrected", async () => {
  await Bun.write(
    file("inches.fbx"),
    ENCODINGS["UTF-16"](
      fbxWith({ UnitScaleFactor: 2.54, UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 }),
    ),
  );
  using game = await open(file("inches.fbx"));
  expectNear(game.boundsAt(), [0, 0, -0.508, 2.54, 7.62, 0], 1e-5);
});

test.each([
  ["a.obj", "", "it is empty"],
  [
    "a.obj",
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n",
    'in "f 1 2 9", there is no vertex 9: the file has 3',
  ],
  ["a.obj", "v 0 0 0\nv 1 zero 0\n", "not a number"],
  ["a.dae", "<COLLADA><asset>", "cut short"],
  ["a.fbx", "version https://git-lfs.github.com/spec/v1", "Git LFS pointer"],
  ["a.fbx", "FBXVersion: 6100", "FBX 2011 or later"],
  ["a.3ds", "MM\0\0\x10\0 and then nothing", "cut short"],
  ["a.blend", "BLENDER", "it is no .obj"],
])("%s holding %j is refused with the cause", async (name, contents, cause) => {
  await Bun.write(file(name), contents);
  const { code, stderr } = await runMinamo(["convert", name, "--out", "no.glb"], {
    cwd: folder.path,
  });
  expect([code, stderr, existsSync(file("no.glb"))]).toEqual([
    1,
    expect.stringMatching(`^minamo: Cannot convert ${name}: .*${cause}.*\n$`),
    false,
  ]);
});

test("a conversion is stopped at its time limit", async () => {
  await Bun.write(file("slow.obj"), OBJ);
  await expect(convertModel(file("slow.obj"), { maxSeconds: 0.001 })).rejects.toThrow(
    "longer than the limit",
  );
});

test("inspect, dev and build take other formats, and dev reads no texture outside the project", async () => {
  const files = {
    "index.html": "<body>",
    "public/a.obj": OBJ,
    "public/a.mtl": mtlWith("../secret.tga"),
    "secret.tga": TGA,
    "public/bad.dae": "no",
  };
  for (const [name, contents] of Object.entries(files))
    await Bun.write(file(`site/${name}`), contents);
  const cwd = file("site");
  const { stdout } = await runMinamo(["inspect", "public/a.obj", "--json"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ triangles: 1, bounds: { max: [1.5, 2, 0] } });

  const server = await startDevServer({ folder: cwd, port: 0 });
  const served = await (await fetch(`${server.url}a.obj.glb`)).bytes();
  const refusal = await (await fetch(`${server.url}bad.dae.glb`)).text();
  await server.stop();
  expect([(await validateBytes(served)).info, refusal]).toMatchObject([
    { totalTriangleCount: 1, hasTextures: false },
    "it has no <COLLADA> element.",
  ]);

  expect((await runMinamo(["build"], { cwd })).stderr).toContain("bad.dae");
  await Bun.file(join(cwd, "public/bad.dae")).delete();
  await runMinamo(["build"], { cwd });
  expect(["a.obj", "a.obj.glb"].map((name) => existsSync(join(cwd, "dist", name)))).toEqual([
    false,
    true,
  ]);
});

/** By file: its triangles, its clips and its textures, as counted from the source. */
const FOREIGN = {
  "3ds/RotatingCube.3DS": [12, ["RotatingCube"], 0],
  "3ds/fels.3ds": [768, [], 0],
  "collada/cube_UTF16LE.dae": [12, [], 0],
  "collada/cube_UTF8BOM.dae": [12, [], 0],
  "collada/duck.dae": [4212, [], 1],
  "collada/library_animation_clips.dae": [52, ["bend", "turn"], 0],
  "collada/seymour.dae": [4881, ["seymour"], 0],
  "fbx/animation_with_skeleton.fbx": [2112, ["Armature|ArmatureAction"], 0],
  "md5/Bob.md5mesh": [1027, ["Bob"], 5],
  "obj/box_UTF16BE.obj": [12, [], 0],
  "obj/box_mat_with_spaces.obj": [12, [], 0],
  "obj/concave_polygon.obj": [64, [], 0],
  "obj/spider.obj": [1368, [], 4],
};

corpusTest.each(Object.keys(FOREIGN))(
  "%s converts whole, and --optimize changes no pose",
  async (path) => {
    const [plain, small] = await Promise.all([
      open(corpusPath(path)),
      open(corpusPath(path), { optimize: true }),
    ]);
    using _ = plain;
    using __ = small;
    const triangles = plain.parts.reduce((sum, { mesh }) => sum + mesh.triangleCount, 0);
    const images = new Set(
      plain.parts.flatMap(({ material }) => material.values.colorMap?.image ?? []),
    );
    expect([triangles, plain.model.clips.map(({ name }) => name), images.size]).toEqual(
      FOREIGN[path],
    );
    const size = vec3.distance(plain.boundsAt().slice(0, 3), plain.boundsAt().slice(3));
    for (const time of [0, 0.3, 0.55])
      expectNear(small.boundsAt(time), plain.boundsAt(time), size * 0.003);
    if (triangles > 100) expect(small.glb.length).toBeLessThan(plain.glb.length * 0.8);
  },
);

corpusTest.each(CORPUS_MODELS)("%s converts to a valid GLB", async (path) => {
  using game = await open(corpusPath(path));
  expect(game.parts.length).toBeGreaterThan(0);
});

corpusTest("an animated FBX skin lies where three.js puts it", async () => {
  const path = corpusPath("fbx/animation_with_skeleton.fbx");
  const bytes = await Bun.file(path).arrayBuffer();
  // Its loader sizes the file's camera by the window.
  globalThis.window = { innerWidth: 1, innerHeight: 1 };
  const peer = new FBXLoader().parse(bytes, "");
  delete globalThis.window;
  const mixer = new AnimationMixer(peer);
  mixer.clipAction(peer.animations[0]).play();
  mixer.update(0.5);
  peer.updateMatrixWorld(true);
  const { min, max } = new Box3().setFromObject(peer.getObjectByName("Cube"), true);
  using game = await open(path);
  expectNear(
    game.boundsAt(0.5),
    [...min, ...max].map((centimetres) => centimetres / 100),
    0.02,
  );
});

corpusTest("an MD5 figure moves as its animation's own bounds say", async () => {
  const text = await Bun.file(corpusPath("md5/Bob.md5anim")).text();
  const frames = /bounds \{(.*?)\}/s.exec(text)[1].trim().split("\n");
  using game = await open(corpusPath("md5/Bob.md5mesh"));
  for (const frame of [0, 48, 96]) {
    // The file's depth takes in a joint that has no mesh.
    const [left, , bottom, right, , top] = frames[frame].match(/-?[\d.]+/g).map(Number);
    const [minX, minY, , maxX, maxY] = game.boundsAt(frame / 24);
    expectNear([minX, minY, maxX, maxY], [left, bottom, right, top], 0.1);
  }
});

corpusTest("a concave polygon's triangles cover its area, and no more", async () => {
  const text = await Bun.file(corpusPath("obj/concave_polygon.obj")).text();
  const points = [...text.matchAll(/^v \S+ (\S+) (\S+)/gm)].map(([, y, z]) => [
    Number(y),
    Number(z),
  ]);
  const outline = /^f (.*)/m
    .exec(text)[1]
    .trim()
    .split(" ")
    .map((corner) => points[Number.parseInt(corner, 10) - 1]);
  const areaOf = (ring) =>
    Math.abs(
      ring.reduce((sum, [y, z], at) => sum + y * ring.at(at - 1)[1] - z * ring.at(at - 1)[0], 0),
    ) / 2;
  using game = await open(corpusPath("obj/concave_polygon.obj"));
  const { positions, indices, triangleCount } = game.parts[0].mesh;
  const triangle = (at) =>
    [...indices.subarray(at * 3, at * 3 + 3)].map((vertex) => [
      positions[vertex * 3 + 1],
      positions[vertex * 3 + 2],
    ]);
  expect(range(triangleCount).reduce((sum, at) => sum + areaOf(triangle(at)), 0)).toBeCloseTo(
    areaOf(outline),
    4,
  );
});
