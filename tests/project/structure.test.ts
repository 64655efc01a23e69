import { expect, test } from "bun:test";
import { dirname, join, relative } from "node:path";
import { compileKernel, KERNELS } from "../support/build-kernels.ts";
import { ROOT } from "../support/scenes.ts";

const LAYERS = ["math", "ecs", "app", "feature", "platform", "index.ts", "tools", "create"];

function layerOf(file) {
  const layer = LAYERS.indexOf(file.split("/")[1]);
  return layer < 0 ? LAYERS.indexOf("feature") : layer;
}

async function sources(pattern) {
  const files = [...new Bun.Glob(pattern).scanSync(ROOT)].map((file) => file.replaceAll("\\", "/"));
  return Promise.all(
    files.map(async (file) => {
      const code = (await Bun.file(join(ROOT, file)).text()).replace(
        /\/\*.*?\*\/|\/\/ .*?$/gms,
        "",
      );
      const imports = Array.from(code.matchAll(/(?:from |import\()"(\.[^"]+)"/g), ([, path]) =>
        relative(ROOT, join(ROOT, dirname(file), path)).replaceAll("\\", "/"),
      );
      return { file, code, imports: imports.filter((path) => path.startsWith("engine/")) };
    }),
  );
}

test("imports point one way: math, ecs, app, features, platform, tools", async () => {
  const all = await sources("engine/**/*.ts");
  const upward = all.flatMap(({ file, imports }) =>
    imports.filter((path) => layerOf(path) > layerOf(file)).map((path) => `${file} → ${path}`),
  );
  expect(all.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test("below the platform, nothing touches the DOM or Bun", async () => {
  const runtime = (await sources("engine/**/*.ts")).filter(
    ({ file }) => layerOf(file) < LAYERS.indexOf("platform"),
  );
  const pattern =
    /\b(Bun|process|navigator|window)\.\w|\bdocument\.(body|createElement|query)|"(node|bun):/;
  expect(runtime.filter(({ code }) => pattern.test(code)).map(({ file }) => file)).toEqual([]);
});

test("examples, the game and the editor use only the public entry points", async () => {
  const users = await sources("{examples,game,editor}/**/*.{ts,tsx}");
  expect(users.flatMap(({ imports }) => imports)).toEqual([]);
});

test.each(KERNELS)("%s.wasm matches its source", async (kernel) => {
  expect(await Bun.file(join(ROOT, `${kernel}.wasm`)).bytes()).toEqual(await compileKernel(kernel));
});
