import { dirname, join } from "node:path";
import type { BunPlugin } from "bun";
import { type Bundle, filesOf, wgslPlugin } from "./bundle.ts";
import { isGameFile, isScript, moduleId, reportingPlugin } from "./game-modules.ts";

export interface Swap {
  /** The ids of the changed scripts that were there before. The page must have run them. */
  readonly changed: string[];
  readonly entry: string;
  readonly files: Map<string, Blob>;
}

/** Path to hash, of everything that went into a build. */
export type Sources = ReadonlyMap<string, string>;

/** Whatever must run again: the changed files and what imports them, but for the page's own scripts. */
function affectedBy(changed: readonly string[], bundle: Bundle): Set<string> {
  const affected = new Set(changed);
  for (const path of affected) {
    for (const importer of bundle.importers.get(path) ?? []) {
      if (!bundle.entries.includes(importer)) affected.add(importer);
    }
  }
  return affected;
}

/** Takes every import that is not to run again from what the page already has. */
function loadedPlugin(folder: string, affected: Set<string>, entry: string): BunPlugin {
  return {
    name: "loaded modules",
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path, importer }) => {
        if (path === entry || !importer) return undefined;
        const file = Bun.resolveSync(path, dirname(importer));
        const isOwn = isGameFile(folder, file);
        if (affected.has(file) || !isScript(file.replace(/\.cjs$/, ".js"))) return { path: file };
        return { namespace: "loaded", path: isOwn ? moduleId(folder, file) : path };
      });
      build.onLoad({ filter: /./, namespace: "loaded" }, ({ path }) => ({
        loader: "js",
        contents: `module.exports = minamoHotSwap.require(${JSON.stringify(path)});`,
      }));
    },
  };
}

/** The code that takes a page from `old` sources to `now`, or undefined if it must reload. */
export async function bundleSwap(
  folder: string,
  bundle: Bundle,
  old: Sources,
  now: Sources,
): Promise<Swap | undefined> {
  const changed = [...now.keys()].filter((path) => old.get(path) !== now.get(path));
  const isSwappable = (path: string): boolean =>
    isGameFile(folder, path) &&
    !bundle.entries.includes(path) &&
    (isScript(path) || /\.(wgsl|json)$/.test(path));
  // What only the page's own scripts import reaches them only by a reload.
  const reachesGame = (path: string): boolean =>
    isScript(path) ||
    (bundle.importers.get(path) ?? []).some((importer) => !bundle.entries.includes(importer));
  if (!changed.every((path) => isSwappable(path) && reachesGame(path))) return undefined;

  const affected = affectedBy(changed, bundle);
  const loaders = [...affected]
    .filter(isScript)
    .map(
      (path) => `${JSON.stringify(moduleId(folder, path))}: () => import(${JSON.stringify(path)})`,
    );
  const entry = join(folder, ".minamo-swap.js");
  const { outputs, success } = await Bun.build({
    entrypoints: [entry],
    // A module runs once for each address, so the same code must not get the same name twice.
    files: {
      [entry]: `export default {${loaders.join()}}; export const key = "${crypto.randomUUID()}";`,
    },
    naming: "swap-[hash].[ext]",
    target: "browser",
    sourcemap: "linked",
    define: { "process.env.NODE_ENV": '"development"' },
    plugins: [loadedPlugin(folder, affected, entry), reportingPlugin(folder), wgslPlugin(false)],
    throw: false,
  });
  if (!success) return undefined;
  const files = filesOf(outputs);
  return {
    changed: changed
      .filter((path) => isScript(path) && old.has(path))
      .map((path) => moduleId(folder, path)),
    entry: [...files.keys()].find((name) => name.endsWith(".js")) as string,
    files,
  };
}
