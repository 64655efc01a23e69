import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { addMesh, emptyGame, flatCamera, quadMesh } from "../support/scenes.ts";

const { AmbientLight, Camera, Material, MeshRenderer, Model, Name, Transform } = minamo;
const exported = { ...minamo };
const SIZE = { width: 8, height: 8 };
const isGreen = ([red, green]) => green > 40 && green > red;

/** A lit green wall that fills the picture, whatever else is wrong. */
async function gameWithWitness() {
  const game = await emptyGame({ capacity: 256 });
  const camera = flatCamera(game.world);
  game.world.spawn(AmbientLight({ intensity: 1 }));
  addMesh(game.world, quadMesh(), { color: [0, 1, 0] }, { position: [0, 0, 5] });
  const look = async () => (await game.capture(SIZE)).pixel(4, 4);
  return { game, world: game.world, camera, look, [Symbol.dispose]: () => game.dispose() };
}

const ON_CAMERA = "Camera Bloom AutoExposure AmbientOcclusion".split(" ");
const TOLD = [
  ...ON_CAMERA,
  ..."AmbientLight DirectionalLight Fog Sky Environment Mirror Water Outline Model".split(" "),
];
const SURVIVED = [
  ..."PointLight SpotLight CapsuleLight WedgeLight BoxLight Shadows BlobShadow".split(" "),
  ..."SelectionRing Wind Label MeshRenderer Animator Biped GraphAnimator Socket".split(" "),
];

/** What a slip in a system writes to an array: NaN from arithmetic, undefined from a lookup. */
function spoil(world, entity, type, name) {
  const { stride, kind } = type.schema[name];
  const column = world.store(type)[name];
  const canSpoil = Array.isArray(column) ? kind !== "json" : stride > 1 || kind.startsWith("f");
  if (canSpoil) column[entity * stride] = Array.isArray(column) ? undefined : Number.NaN;
  return canSpoil;
}

test.each([...TOLD, ...SURVIVED])("no spoiled field of a %s stops the picture", async (name) => {
  using witnessed = await gameWithWitness();
  const { game, world, camera, look } = witnessed;
  const type = exported[name];
  const body = /Animator|Biped/.test(name) ? [Model({ src: "keeper.glb" })] : [];
  const sun = name === "Shadows" ? [minamo.DirectionalLight()] : [];
  const entity = ON_CAMERA.includes(name) ? camera : world.spawn(Transform(), ...body, ...sun);
  world.add(entity, type(), Name({ value: "odd" }));
  await game.app.ready();
  const sound = world.get(entity, type);

  for (const field of Object.keys(type.schema)) {
    if (!spoil(world, entity, type, field)) continue;
    game.step();
    expect(isGreen(await look()), field).toBe(true);
    if (TOLD.includes(name)) {
      expect(world.log.errors).toEqual([expect.stringContaining(`"odd": ${field} must be`)]);
    }
    world.set(entity, type, sound);
    world.log.errors.length = 0;
    game.step();
  }
  expect(isGreen(await look())).toBe(true);
  expect(world.log.errors).toEqual([]);
});

test("a light that NaN has put out is named, and one that is turned off is not", async () => {
  using witnessed = await gameWithWitness();
  const { world, look } = witnessed;
  world.spawn(minamo.PointLight({ intensity: 0 }));
  const lamp = world.spawn(minamo.PointLight());
  world.store(minamo.PointLight).intensity[lamp] = Number.NaN;
  await look();
  expect(world.log.errors).toEqual([
    `The PointLight of entity ${lamp}: intensity must be a number, at least 0, not NaN.`,
  ]);
});

test.each([{ near: 20, far: 1 }, { near: Infinity }, { height: Infinity }])(
  "a camera with %p draws by its defaults",
  async (fields) => {
    using witnessed = await gameWithWitness();
    const { world, camera, look } = witnessed;
    world.set(camera, Camera, fields);
    expect(isGreen(await look())).toBe(true);
    expect(world.log.errors).toEqual([expect.stringContaining(`Camera of entity ${camera}`)]);
  },
);

test("an entity that is both a mirror and water stops nothing", async () => {
  using witnessed = await gameWithWitness();
  witnessed.world.spawn(minamo.Mirror(), minamo.Water());
  expect(isGreen(await witnessed.look())).toBe(true);
  expect(witnessed.world.log.errors).toEqual([expect.stringContaining("Remove one")]);
});

test.each([
  ["fn surface(base: Surface, point: MeshPoint) -> Surface { return missing(base); }", "'missing'"],
  ["#iff X\nfn surface(base: Surface, point: MeshPoint) -> Surface { return base; }", "#iff"],
])(
  "a surface that does not compile is left out until it is replaced: %#",
  async (source, words) => {
    using witnessed = await gameWithWitness();
    const { world, look } = witnessed;
    const Broken = minamo.defineSurface("Broken", {}, { file: "broken.wgsl", source });
    const material = new Material({
      name: "paint",
      color: "#f00",
      unlit: true,
      surface: [Broken()],
    });
    const nearer = Transform({ position: [0, 0, 6] });
    const entity = world.spawn(MeshRenderer({ mesh: quadMesh(), material }), nearer);
    // The GPU tells of a shader's errors only after the frame that first uses it.
    await look().catch(() => {});
    expect(isGreen(await look())).toBe(true);
    expect(world.log.errors).toEqual([expect.stringContaining(words)]);
    expect(world.log.errors[0]).toStartWith(
      `The Material "paint" of entity ${entity}: broken.wgsl:1`,
    );
    material.set({ surface: [] });
    expect(await look()).toEqual([255, 0, 0]);
  },
);

test("a material's fields can be assigned, and its lists written to", async () => {
  using game = await emptyGame();
  flatCamera(game.world);
  const material = new Material({ unlit: true });
  game.world.spawn(MeshRenderer({ mesh: quadMesh(), material }));
  const look = async () => (await game.capture(SIZE)).pixel(4, 4);
  expect(await look()).toEqual([255, 255, 255]);
  material.values.color[0] = 0;
  expect(await look()).toEqual([0, 255, 255]);
  expect(new Material().color).toEqual([1, 1, 1]);
  material.color = "#ff0000";
  expect(await look()).toEqual([255, 0, 0]);
  material.color[2] = 1;
  expect(await look()).toEqual([255, 0, 255]);

  const source = `fn surface(base: Surface, point: MeshPoint) -> Surface { discard; return base; }`;
  material.surface.push(minamo.defineSurface("Gone", {}, { file: "gone.wgsl", source })());
  expect(await look()).toEqual([0, 0, 0]);
  material.surface.pop();
  expect(await look()).toEqual([255, 0, 255]);
  material.values.opacity = 0;
  expect(await look()).toEqual([0, 0, 0]);
  Object.assign(material.values, { opacity: 1, color: "#00ff00" });
  expect(await look()).toEqual([0, 255, 0]);
  material.opacity -= 1;
  expect(await look()).toEqual([0, 0, 0]);
});

test.each([
  ["no Transform", (world, emitter) => world.remove(emitter, Transform)],
  [
    "sprite must be a Texture",
    (world, emitter) => (world.store(minamo.ParticleEmitter).sprite[emitter] = "a.png"),
  ],
  [
    "rate must be a number",
    (world, emitter) => (world.store(minamo.ParticleEmitter).rate[emitter] = NaN),
  ],
])("an emitter's fault says %p, and the rest is drawn", async (words, spoil) => {
  using scene = await gameWithWitness();
  const { game, world } = scene;
  const emitter = world.spawn(minamo.ParticleEmitter());
  spoil(world, emitter);
  minamo.emitParticles(world, emitter, 5);
  game.step(2);
  expect(isGreen(await scene.look())).toBe(true);
  expect([...world.log.errors]).toEqual([expect.stringContaining(words)]);
});
