// esbuild has a page fetch every chunk that its imports lead to, used or not, and the engine's index
// leads to nearly all that should load later. So each file gets an index of only what it imports.
/** @import { PluginBuild } from "esbuild" */
import { dirname } from "node:path";
import { readText } from "./sources.js";

const NAMESPACE = "minamo-index";
const MENTION = /["'`]minamo["'`]/g;
const NAMED_IMPORT = /\{([\w\s,$]*)\}\s*from\s*["']minamo["']/g;
const RE_EXPORT = /^export \{([^}]*)\} from "[^"]+";/gm;

/** @param {string} list */
const wordsOf = (list) => list.match(/[\w$]+/g) ?? [];

/**
 * The names that a file takes from the engine. Undefined unless plain lists give them all.
 * @param {string} path
 */
async function importedNames(path) {
  // The file may be another plugin's, and not on disk.
  const source = /\.m?[jt]sx?$/.test(path) ? await readText(path).catch(() => "") : "";
  const lists = Array.from(source.matchAll(NAMED_IMPORT), ([, list]) => list);
  return lists.length === source.match(MENTION)?.length ? lists.flatMap(wordsOf) : undefined;
}

/**
 * @param {string} index
 * @param {string[]} names
 */
const narrowed = (index, names) =>
  index.replace(RE_EXPORT, (statement, list) =>
    wordsOf(list).some((word) => word !== "type" && names.includes(word)) ? statement : "",
  );

/** @param {PluginBuild} build */
export function narrowIndex(build) {
  build.onResolve({ filter: /^minamo$/, namespace: "file" }, async (request) => {
    const { path, importer, kind, resolveDir } = request;
    const names = await importedNames(importer);
    if (!names) return undefined;
    const index = await build.resolve(path, { kind, resolveDir, namespace: NAMESPACE });
    if (index.external || index.namespace !== "file") return undefined;
    return {
      path: `minamo{${names.join()}}`,
      namespace: NAMESPACE,
      sideEffects: index.sideEffects,
      pluginData: { file: index.path, names },
    };
  });
  build.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ pluginData }) => {
    /** @type {{ file: string, names: string[] }} */
    const { file, names } = pluginData;
    const contents = narrowed(await readText(file), names);
    return { loader: "ts", contents, resolveDir: dirname(file), watchFiles: [file] };
  });
}
