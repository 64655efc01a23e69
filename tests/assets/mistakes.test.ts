import { afterAll, beforeEach, expect, spyOn, test } from "bun:test";
import * as minamo from "minamo";
import { Euler, Quaternion } from "three";
import { emptyGame, expectNear } from "../support/scenes.ts";

const { boxMesh, cylinderMesh, eulerFromQuat, Material, Mesh, quatFromEuler, Texture } = minamo;

const exported = { ...minamo };

const printing = spyOn(console, "warn").mockImplementation(() => {});
const printed = () => printing.mock.calls.map(([message]) => message);
beforeEach(() => void printing.mockClear());
afterAll(() => printing.mockRestore());

test("Euler angles with no order are those of three.js", () => {
  const angles = [0.3, -0.7, 1.1];
  const expected = new Quaternion().setFromEuler(new Euler(...angles)).toArray();
  expectNear(quatFromEuler(angles), expected, 1e-12);
  expectNear(eulerFromQuat(expected), angles, 1e-12);
  expect(quatFromEuler(angles, "ZXY")).toEqual(quatFromEuler(angles, "zxy"));
  expect(() => quatFromEuler(0, 1, 0)).toThrow("quatFromEuler([x, y, z])");
  expect(() => quatFromEuler(angles, null)).toThrow("An Euler order is");
});

test.each([
  ["boxMesh", [2, 3, 4], [1, 1.5, 2], "{ width: 2, height: 3, depth: 4 }"],
  ["boxMesh", [[4, 6, 8]], [2, 3, 4], "{ width: 4, height: 6, depth: 8 }"],
  ["boxMesh", [Number.NaN, -3, 6], [0.5, 0.5, 3], "{ depth: 6 }"],
  ["planeMesh", [10, 20], [5, 0, 10], "{ width: 10, depth: 20 }"],
  ["sphereMesh", [2], [2, 2, 2], "{ radius: 2 }"],
  ["cylinderMesh", [1, 2, 6], [2, 3, 2], "{ radius: 1, topRadius: 2, height: 6 }"],
  ["capsuleMesh", [1, 6], [1, 3, 1], "{ radius: 1, height: 6 }"],
  ["torusMesh", [2, 0.5], [2.5, 0.5, 2.5], "{ radius: 2, thickness: 0.5 }"],
])("%s takes the sizes %j in a row, and says how it read them", (name, row, max, reading) => {
  expectNear(exported[name](...row).bounds.max, max, 1e-6);
  expect(printed()).toEqual([expect.stringContaining(`${name}(${reading})`)]);
});

test.each(["box", "plane", "sphere", "cylinder", "capsule", "torus"])(
  "a %s refuses a size that is none",
  (name) => {
    const option = /box|plane/.test(name) ? "width" : "radius";
    for (const size of [Number.NaN, -1, Infinity, "2", null]) {
      expect(() => exported[`${name}Mesh`]({ [option]: size })).toThrow(
        `${option} must be 0 or more`,
      );
    }
  },
);

test("what is right prints nothing", () => {
  expect(cylinderMesh({ radius: 2, topRadius: undefined }).bounds.max[0]).toBeCloseTo(2);
  expect(new Mesh({ ...boxMesh(), name: "copy" }).vertexCount).toBe(24);
  expect(printed()).toEqual([]);
});

const run = () => {};
const states = { go: { clip: "Walk" } };

test.each([
  ["widht", "width", (bag) => boxMesh(bag)],
  ["radiusTop", "topRadius", (bag) => cylinderMesh(bag)],
  ["uv", "uvs", (bag) => new Mesh({ positions: [], ...bag })],
  ["querry", "query", (bag) => minamo.defineSystem({ name: "odd", run, ...bag })],
  ["require", "requires", (bag) => minamo.defineComponent("Odd", {}, bag)],
  ["save", "saved", (bag) => minamo.defineResource("Odd", run, bag)],
  ["write", "writes", (bag) => minamo.definePass({ name: "odd", stage: "post", run, ...bag })],
  ["transition", "transitions", (bag) => minamo.defineAnimationGraph({ states, ...bag })],
  [
    "loops",
    "loop",
    (bag) => minamo.defineAnimationGraph({ states: { go: { clip: "Go", ...bag } } }),
  ],
  ["asset", "assets", async (bag) => (await emptyGame(bag)).dispose()],
])("the unknown option %s is warned of once, with a guess", async (wrong, right, make) => {
  await make({ [wrong]: 2 });
  await make({ [wrong]: 2 });
  expect(printed()).toEqual([expect.stringContaining(`unknown option "${wrong}"`)]);
  expect(printed()[0]).toEndWith(`Did you mean "${right}"?`);
});

test("an unknown field is refused with a guess, if there is a likely one", () => {
  const image = { width: 1, height: 1, data: new Uint8Array(4) };
  expect(() => new Material({ colour: "#fff" })).toThrow('Did you mean "color"?');
  expect(() => new Texture(image, { mipMap: false })).toThrow('Did you mean "mipmaps"?');
  expect(() => minamo.Transform({ postion: [0, 0, 0] })).toThrow('Did you mean "position"?');
  expect(() => minamo.Transform({ banana: 1 })).toThrow(/"scale"\.$/);
});

test("assigning a bad value to a material warns, and leaves the old one", () => {
  const material = new Material({ name: "door", color: [0, 1, 0] });
  material.color = 0xff0000;
  expect(material.color).toEqual([0, 1, 0]);
  expect(printed()).toEqual([expect.stringContaining('Material("door").color must be a colour')]);
});

test("a render setting can be assigned", async () => {
  using game = await emptyGame();
  const settings = game.world.resource(minamo.RenderSettings);
  settings.quality = "low";
  expect(settings.values.renderScale).toBe(0.75);
});
