// A release rewrites two libraries and the kernels to make them smaller. They must work as before.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { mat4, quat, quatn, vec3, vec3n } from "wgpu-matrix";
import { browserPlugins } from "../../engine/tools/dev-server/bundle.ts";
import { ROOT, temporaryFolder } from "../support/scenes.ts";

/** Builds `source` for release as if it were a file of the engine, and imports the result. */
async function release(source) {
  const entry = join(ROOT, "engine/released.ts");
  const { outputs } = await Bun.build({
    entrypoints: [entry],
    files: { [entry]: source },
    minify: true,
    plugins: browserPlugins(true),
  });
  const code = await outputs.find(({ kind }) => kind === "entry-point").text();
  using folder = temporaryFolder();
  const file = join(folder.path, "released.js");
  await Bun.write(file, code);
  return { code, module: await import(file) };
}

test("every function of the maths library gives what the published one gives", async () => {
  const { module } = await release(`
    export { mat4, quat, vec3 } from "./index.ts";
    export { quatn, vec3n } from "wgpu-matrix";`);
  const numbers = (seed) => Array.from({ length: 16 }, (_, at) => Math.sin(seed + at * at));
  const trials = [
    () => [numbers(1), numbers(2), numbers(3)],
    () => [numbers(1), numbers(2), 0.3],
    () => [numbers(1), 0.4],
    () => [0.5, 1.5, 0.1, 20],
    () => [0.5, 1.5, 0.1, "zyx"],
    () => [],
  ];
  const outcome = (run, args) => {
    try {
      return run(...args);
    } catch {
      return "refused";
    }
  };
  const library = { mat4, quat, quatn, vec3, vec3n };
  for (const set of Object.keys(library)) {
    expect(Object.keys(module[set]).sort()).toEqual(Object.keys(library[set]).sort());
    for (const name of Object.keys(library[set]).filter((key) => key !== "random")) {
      const [ours, theirs] = [module, library].map((from) =>
        trials.map((args) => outcome(from[set][name], args())),
      );
      expect(ours, `${set}.${name}`).toStrictEqual(theirs);
    }
  }
});

test("only the maths that a game uses is in its build", async () => {
  const { code, module } = await release(`
    import { vec3 } from "./index.ts";
    export const sum = vec3.add([1, 2, 3], [10, 20, 30]);`);
  expect([...module.sum]).toEqual([11, 22, 33]);
  expect(code).not.toContain("zyx");
});

test("queries and the transform kernel work without bitecs's relations", async () => {
  const { code, module } = await release(`
    export { App } from "./app/app.ts";
    export { transformPlugin } from "./transform/plugin.ts";
    export { defineComponent, getWorldPosition, Parent, Transform, without } from "./index.ts";`);
  expect(code).not.toContain("Relation is undefined");

  const { App, defineComponent, getWorldPosition, Parent, Transform, without } = module;
  const [Red, Round] = ["Red", "Round"].map((name) => defineComponent(name, {}));
  const app = new App();
  await app.use(module.transformPlugin);
  const { world } = app;
  const [red, both] = [world.spawn(Red()), world.spawn(Red(), Round())];
  expect([...world.query(Red, without(Round))]).toEqual([red]);
  world.remove(both, Round);
  world.destroy(red);
  expect([...world.query(Red, without(Round))]).toEqual([both]);

  const parent = world.spawn(Transform({ position: [1, 2, 3], scale: [2, 2, 2] }));
  const child = world.spawn(Transform({ position: [1, 0, 0] }), Parent({ entity: parent }));
  expect([...getWorldPosition(world, child)]).toEqual([3, 2, 3]);
});
