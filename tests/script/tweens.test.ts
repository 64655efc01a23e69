import { expect, test } from "bun:test";
import { Camera, defineScript, Material, MeshRenderer, PointLight, Transform } from "minamo";
import { emptyGame, expectNear, flatCamera, quadMesh, srgb } from "../support/scenes.ts";

const LINEAR = { ease: "linear" };

/** `join` adds a scripted entity, and returns its `self`. */
async function stage() {
  const game = await emptyGame({ fixedStep: 0.1 });
  const selves = [];
  const Actor = defineScript("Actor", {}, { start: (self) => void selves.push(self) });
  const join = (...components) => {
    game.world.spawn(Actor(), ...components);
    game.app.update(0);
    return selves.at(-1);
  };
  return Object.assign(game, { join });
}

test.each([0, 0.2, 3])(
  "a newer tween of %d s takes one field, and leaves the rest",
  async (seconds) => {
    using game = await stage();
    const self = game.join(PointLight({ intensity: 0, range: 0 }));
    const older = self.tween(PointLight, { intensity: 10, range: 10 }, 1, LINEAR);
    game.step(4);
    self.tween(PointLight, { intensity: 1 }, seconds, LINEAR);
    game.step(3);
    const share = Math.min(1, 0.3 / seconds);
    expectNear(
      [self.get(PointLight).intensity, self.get(PointLight).range],
      [4 - 3 * share, 7],
      1e-5,
    );
    expect(older.isDone).toBe(false);
    game.run(3);
    expect(self.get(PointLight)).toMatchObject({ intensity: 1, range: 10 });
  },
);

test.each([0, 1])(
  "another script's tween wins too, and frees whoever waits (order %d)",
  async (first) => {
    using game = await stage();
    const selves = [game.join(), game.join()];
    const [older, newer] = [selves[first], selves[1 - first]];
    const waiter = older.run(function* () {
      yield* older.tween(Transform, { position: [100, 0, 0] }, 100, LINEAR);
    });
    newer.tween(Transform, { position: [0, 0, 5] }, 1);
    game.step(10);
    newer.tween(Transform, { position: [1, 2, 0] }, 0.2, { ...LINEAR, entity: older.entity });
    game.step();
    expectNear(older.position, [1, 1, 0], 1e-5);
    expect(waiter.isDone).toBe(true);
    game.run(1);
    expect([...older.position, ...newer.position]).toEqual([1, 2, 0, 0, 0, 5]);
  },
);

test("cancelling the newer tween does not revive the older; a refused one takes nothing", async () => {
  using game = await stage();
  const self = game.join();
  self.tween(Transform, { position: [10, 0, 0] }, 1, LINEAR);
  expect(() => self.tween(Transform, { position: [0, 0, 0] }, Number.NaN)).toThrow("not NaN");
  game.step(2);
  self.tween(Transform, { position: [0, 0, 0] }, 1).cancel();
  game.run(1);
  expectNear(self.position, [2, 0, 0], 1e-5);
});

test("a tweened material is drawn changing, and its newer tween wins", async () => {
  using game = await stage();
  flatCamera(game.world);
  const material = new Material({ color: [1, 0, 0], unlit: true });
  const self = game.join(MeshRenderer({ mesh: quadMesh(), material }));
  const drawn = async () => (await game.capture({ width: 8, height: 8 })).pixel(4, 4);
  expectNear(await drawn(), [255, 0, 0], 1);
  self.tween(material, { color: "#0000ff", roughness: 1 }, 1, { ease: "linear" });
  game.step(3);
  expectNear(await drawn(), [0.7, 0, 0.3].map(srgb), 1);
  game.join().tween(material, { color: [0, 1, 0] }, 0.2, { ease: "back" });
  game.run(1);
  expectNear(await drawn(), [0, 255, 0], 1);
  expect(material.values.roughness).toBe(1);
});

test.each([
  [[MeshRenderer, { material: new Material() }, 1], "self.tween(material, { color }"],
  [[MeshRenderer, { material: { color: "#f00" } }, 1], "self.tween(material, { color }"],
  [[MeshRenderer, { opacity: 0 }, 1], "self.tween(material, { color }"],
  [[Material, { opacity: 0 }, 1], "a material such as self.get(MeshRenderer).material"],
  [[null, { opacity: 0 }, 1], "not null"],
  [[Transform(), { scale: [2, 2, 2] }, 1], "a component such as Transform"],
  [[new Material({ name: "ink" }), { unlit: true }, 1], 'Material("ink").unlit cannot be tweened'],
  [[Transform, { x: 1 }, 1], 'These can be tweened: "position", "rotation", "scale"'],
  [[Transform, { scale: 2 }, 1], "Transform.scale must be 3 finite numbers"],
  [[Transform, { scale: [2, 2, 2] }], "0 seconds or more, not undefined"],
  [[Camera, { far: 50 }, 1], "Camera.far cannot be tweened from Infinity"],
])("a tween that cannot work says what to do: %#", async (call, message) => {
  using game = await stage();
  const self = game.join(MeshRenderer(), Camera());
  expect(() => self.tween(...call)).toThrow(message);
});

test("an unknown option is a warning, and a broken easing is named", async () => {
  using game = await stage();
  const self = game.join();
  self.tween(Transform, { scale: [2, 2, 2] }, 1, { easing: "linear" });
  self.tween(Transform, { scale: [2, 2, 2] }, 1, "linear");
  expect(game.world.log.warnings).toEqual([
    expect.stringContaining('ignores "easing"'),
    expect.stringContaining('ignores "linear"'),
  ]);
  self.tween(Transform, { position: [1, 0, 0] }, 1, { ease: () => undefined });
  game.step();
  expect(game.world.log.errors).toEqual([expect.stringContaining("An easing must return")]);
});
