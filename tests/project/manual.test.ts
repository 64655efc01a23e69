import { expect, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import config from "../../tsconfig.json";
import { runBun } from "../support/processes.ts";
import { publicExports } from "../support/public-exports.ts";
import { ROOT, temporaryFolder } from "../support/scenes.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page) => Bun.file(join(ROOT, page)).text();

/**
 * A page's snippets as modules. One with a default export stands alone. The rest
 * have every export at hand, and each sees the page's earlier ones.
 */
function modulesOf(text, everyImport) {
  const snippets = Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);
  const isWhole = (code) => code.includes("export default");
  const IMPORT = /^import .*\n/gm;
  const parts = snippets.filter((code) => !isWhole(code));
  const ownImports = parts.join("").match(IMPORT) ?? [];
  const nested = parts.map((code) => `{\n${code.replace(IMPORT, "")}`).join("");
  const head = [everyImport, ...ownImports.filter((line) => !line.includes('"minamo'))].join("\n");
  return [...snippets.filter(isWhole), `${head}\n${nested}${"}".repeat(parts.length)}`];
}

test("every snippet type-checks", async () => {
  using folder = temporaryFolder();
  // Some types come from two entry points.
  const taken = new Set();
  const everyImport = (await publicExports())
    // The bundlers' plugins share a name, and are not for a game's code.
    .filter(({ file }) => !file.includes("/bundlers/"))
    .map(({ specifier, exports }) => {
      const fresh = exports.filter(({ name }) => !taken.has(name) && taken.add(name));
      const names = fresh.map(({ name, isType }) => (isType ? `type ${name}` : name));
      return `import { ${names.join(", ")} } from "${specifier}";`;
    })
    .join("\n");
  let count = 0;
  // The tutorial is followed step by step in a created game.
  for (const page of PAGES.filter((name) => name !== "docs/tutorial.md")) {
    for (const code of modulesOf(await read(page), everyImport))
      await Bun.write(join(folder.path, `${page}.${count++}.ts`), code);
  }
  const paths = Object.entries(config.compilerOptions.paths).map(([name, [path]]) => [
    name,
    [join(ROOT, path)],
  ]);
  const project = {
    compilerOptions: {
      ...config.compilerOptions,
      paths: Object.fromEntries(paths),
      typeRoots: [join(ROOT, "node_modules")],
    },
    include: [".", join(import.meta.dir, "manual-context.d.ts")],
  };
  await Bun.write(join(folder.path, "tsconfig.json"), JSON.stringify(project));
  const { stdout, code } = await runBun(["run", "tsc", "--project", folder.path]);
  expect([stdout, code]).toEqual(["", 0]);
  expect(count).toBeGreaterThan(PAGES.length);
});

test.each(PAGES)("the links of %s lead somewhere", async (page) => {
  const broken = [];
  for (const [, path, anchor] of (await read(page)).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) broken.push(path);
    else if (anchor) {
      const headings = (await read(target)).toLowerCase().match(/(?<=^#+ ).*/gm);
      const anchors = headings.map((text) => text.replace(/[^\w -]/g, "").replaceAll(" ", "-"));
      if (!anchors.includes(anchor)) broken.push(`${path}#${anchor}`);
    }
  }
  expect(broken).toEqual([]);
});
