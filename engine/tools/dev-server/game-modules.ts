// Which of a bundle's modules are the game's own, and how they report to the hot swap runtime.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { BunPlugin, Loader } from "bun";
import { decodeText } from "../../assets/decode-text.ts";

export const ENGINE = join(import.meta.dir, "../..");
const SHADERS = join(ENGINE, "../shaders");
export const RUNTIME = join(ENGINE, "tools/hot-swap/runtime.ts");
/** What is put before a module's first line. */
export const PROLOGUE = /^minamoHotSwap\.enter\(".*?"\);/;

export const isScript = (path: string): boolean => /\.m?[jt]sx?$/.test(path);

/** Absolute, and with links followed, which is how the bundler names every file. */
export const realPath = (path: string): string =>
  existsSync(path) ? realpathSync(path) : resolve(path);

/** Neither the engine's nor a package's. */
export function isGameFile(folder: string, path: string): boolean {
  const isIn = (root: string): boolean => path.startsWith(root + sep);
  if (relative(folder, path).split(sep).includes("node_modules")) return false;
  return isIn(folder) || isIn(join(SHADERS, "examples")) || !(isIn(ENGINE) || isIn(SHADERS));
}

export const moduleId = (folder: string, path: string): string =>
  relative(folder, path).replaceAll("\\", "/");

function packagesOf(source: string, loader: "ts", from: string): string[] {
  const imports = new Bun.Transpiler({ loader }).scanImports(source);
  const isPackage = (name: string): boolean => {
    try {
      return (
        !/^(\.|\/|node:|bun)/.test(name) &&
        isScript(Bun.resolveSync(name, from).replace(/\.cjs$/, ".js"))
      );
    } catch {
      return false;
    }
  };
  return [
    ...new Set(
      imports.flatMap(({ kind, path }) =>
        kind === "import-statement" && isPackage(path) ? [path] : [],
      ),
    ),
  ];
}

/** Adds a call before and after each game module, and keeps every line's number. */
export function reportingPlugin(folder: string): BunPlugin {
  return {
    name: "report modules",
    setup(build) {
      build.onLoad({ filter: /\.m?[jt]sx?$/ }, async ({ path }) => {
        // A swap's entry is not on disk.
        if (!isGameFile(folder, path) || !existsSync(path)) return undefined;
        const source = decodeText(await Bun.file(path).bytes(), () => {}).replace(/^#!.*/, "");
        const loader = (/[jt]sx?$/.exec(path)?.[0] ?? "ts") as Loader & "ts";
        let packages: string[];
        try {
          packages = packagesOf(source, loader, dirname(path));
        } catch {
          // The bundler tells of the syntax error.
          return { loader, contents: source };
        }
        if (/\bmodule\.exports\b/.test(source)) return undefined;
        const id = JSON.stringify(moduleId(folder, path));
        const imports = [path, ...packages].map(
          (name, index) => `import * as $module${index} from ${JSON.stringify(name)};`,
        );
        const table = packages.map((name, index) => `${JSON.stringify(name)}: $module${index + 1}`);
        const epilogue = `${imports.join("")}minamoHotSwap.leave(${id}, $module0, {${table.join()}});`;
        return { loader, contents: `minamoHotSwap.enter(${id});${source}\n;${epilogue}` };
      });
    },
  };
}
