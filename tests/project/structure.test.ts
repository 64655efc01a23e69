import { expect, test } from "bun:test";
import { dirname, join, relative } from "node:path";
import manifest from "../../package.json";
import { compileKernel, KERNELS } from "../support/build-kernels.ts";
import { ROOT } from "../support/scenes.ts";

const CORE = ["math", "ecs", "app", "transform"];
const SIMULATION = [
  ...CORE,
  "assets",
  "input",
  "animation",
  "script",
  "scene",
  "physics",
  "navigation",
];
const RUNTIME = [...SIMULATION, "render", "audio", "hud", "cameras", "voxel", "editing"];

/** What each folder of engine/ may import. docs/architecture.md shows the same. */
const MAY_IMPORT = {
  math: [],
  ecs: ["math"],
  app: ["ecs"],
  transform: ["math", "ecs", "app"],
  assets: ["math", "ecs", "app"],
  input: CORE,
  animation: [...CORE, "assets"],
  script: [...CORE, "assets", "input"],
  scene: [...CORE, "assets", "animation", "script"],
  physics: [...CORE, "assets", "animation", "script", "scene"],
  navigation: [...CORE, "assets", "script", "scene", "physics"],
  render: SIMULATION,
  audio: [...CORE, "assets", "render"],
  hud: [...CORE, "scene", "render"],
  cameras: [...CORE, "assets", "input", "script", "scene", "render"],
  voxel: SIMULATION,
  "voxel/presentation": [...SIMULATION, "render", "voxel"],
  editing: SIMULATION,
  "editing/presentation": [...SIMULATION, "render", "editing"],
  platform: [...RUNTIME, "voxel/presentation", "editing/presentation"],
  "entry points": [...RUNTIME, "editing/presentation", "platform"],
  tools: [...RUNTIME, "editing/presentation", "platform"],
  create: ["ecs", "tools"],
};

function folderOf(file) {
  const [, top, inner, rest] = file.split("/");
  if (!inner) return "entry points";
  return rest && `${top}/${inner}` in MAY_IMPORT ? `${top}/${inner}` : top;
}

const isRuntime = (file) => RUNTIME.includes(folderOf(file).split("/")[0]);

async function sources(pattern) {
  const files = [...new Bun.Glob(pattern).scanSync(ROOT)].map((file) => file.replaceAll("\\", "/"));
  return Promise.all(
    files.map(async (file) => {
      const code = (await Bun.file(join(ROOT, file)).text()).replace(
        /\/\*.*?\*\/|\/\/ .*?$/gms,
        "",
      );
      const imports = Array.from(
        code.matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g),
        ([, path]) => relative(ROOT, join(ROOT, dirname(file), path)).replaceAll("\\", "/"),
      );
      return { file, code, imports: imports.filter((path) => path.startsWith("engine/")) };
    }),
  );
}

const engine = (await sources("engine/**/*.{ts,js}")).filter(
  ({ file }) => !file.startsWith("engine/create/template/"),
);

test("a folder may import only those listed before it, so no two form a cycle", () => {
  const folders = Object.keys(MAY_IMPORT);
  for (const [index, folder] of folders.entries()) {
    expect(folders.slice(0, index), folder).toEqual(expect.arrayContaining(MAY_IMPORT[folder]));
  }
  expect(new Set(engine.map(({ file }) => folderOf(file)))).toEqual(new Set(folders));
});

test("each folder imports only what it may, by type and dynamic imports too", () => {
  const forbidden = engine.flatMap(({ file, imports }) => {
    const allowed = [folderOf(file), ...MAY_IMPORT[folderOf(file)]];
    return imports
      .filter((path) => !allowed.includes(folderOf(path)))
      .map((path) => `${file} → ${path}`);
  });
  expect(engine.length).toBeGreaterThan(100);
  expect(forbidden).toEqual([]);
  // The package's own name would be a way round the list.
  const byName = engine.filter(({ code }) => /^(import|export|\}) .*from "minamo/m.test(code));
  expect(byName.map(({ file }) => file)).toEqual([]);
});

test("the diagram in the manual has the same folders, in the same order", async () => {
  const manual = await Bun.file(join(ROOT, "docs/architecture.md")).text();
  const [, diagram] = /```mermaid\n(.*?)```/s.exec(manual);
  const shown = Array.from(diagram.matchAll(/<br>([^"]+)"/g), ([, list]) => list.split(" · "));
  const folders = Object.keys(MAY_IMPORT).filter((name) => !/[/ ]/.test(name));
  expect(shown.reverse().flat()).toEqual(folders);
});

test("no folder reaches into another's internals", () => {
  const importsKey = /import \{[^}]*\binternals\b[^}]*\} from "([^"]+)"/;
  const users = engine.filter(({ code }) => importsKey.test(code));
  const outsiders = users.filter(({ file, code }) => {
    const owner = join(dirname(file), importsKey.exec(code)[1]).replaceAll("\\", "/");
    return folderOf(owner) !== folderOf(file);
  });
  expect(users.length).toBeGreaterThan(0);
  expect(outsiders.map(({ file }) => file)).toEqual([]);
});

test("no module of the runtime has a statement that acts when it is imported", () => {
  const acts = /^(?!(?:export|import|const|let|function|async|class|type|interface|enum)\b)\w.*/m;
  const runtime = engine.filter(({ file }) => !/^engine\/(tools|create)\/|\.d\.ts$/.test(file));
  const found = runtime.flatMap(({ file, code }) => (acts.test(code) ? [file] : []));
  expect(found).toEqual([]);
  const marked = manifest.sideEffects.filter((pattern) => pattern.includes("engine"));
  expect(marked).toEqual(["./engine/tools/**", "./engine/create/**"]);
});

test("the engine's components, surfaces and saved resources are declared as its own", () => {
  const asAGames = /\bdefine(Component|Surface)\(\s*"|\{ saved: true \}[,)]/;
  const found = engine.filter(({ file, code }) => isRuntime(file) && asAGames.test(code));
  expect(found.map(({ file }) => file)).toEqual(["engine/ecs/resource.ts"]);
});

test("only presentation has shaders", () => {
  const users = engine.filter(({ code }) => /\.wgsl" with/.test(code));
  const folders = new Set(users.map(({ file }) => folderOf(file)));
  expect(folders).toEqual(new Set(["render", "voxel/presentation"]));
});

test("below the platform, nothing touches the DOM or Bun", () => {
  const runtime = engine.filter(({ file }) => isRuntime(file));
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
