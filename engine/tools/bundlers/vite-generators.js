/** @import { Plugin, ResolvedConfig } from "vite" */
import { isAbsolute } from "node:path";
import { build } from "vite";
import {
  declareWorkerUrl,
  GENERATOR,
  isTerrain,
  readingWorkerUrl,
  WORKER_SIDE,
  WORKER_URL,
} from "./generators.js";

/** The ending keeps Vite from taking the module for the terrain's own. */
const WORKER = /^\0minamo-worker:(.*)\.worker$/;

/**
 * @param {string} path
 * @param {ResolvedConfig} site
 */
async function bundleWorker(path, { root, mode, define, resolve: { alias, tsconfigPaths } }) {
  /** @type {string[]} */
  const inputs = [];
  /** @type {Plugin} */
  const noteInputs = {
    name: "minamo:inputs",
    // The output's own list leaves out a module whose constants were all inlined.
    moduleParsed({ id }) {
      if (isAbsolute(id)) inputs.push(id);
    },
  };
  const result = await build({
    root,
    mode,
    define,
    configFile: false,
    publicDir: false,
    logLevel: "silent",
    plugins: [noteInputs],
    resolve: {
      tsconfigPaths,
      alias: [{ find: "minamo/voxel", replacement: WORKER_SIDE }, ...alias],
    },
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input: path, output: { codeSplitting: false } },
    },
  });
  if (!("output" in result)) throw new Error(`Vite gave no bundle of ${path}.`);
  return { code: result.output[0].code, inputs };
}

/**
 * The worker's bundle is a module of its own. Within the terrain's, the dev server would keep it
 * when a file that the terrain imports is saved.
 * @param {() => ResolvedConfig} siteConfig
 * @returns {Plugin}
 */
export const generators = (siteConfig) => ({
  name: "minamo:generators",
  enforce: "pre",
  transform: {
    filter: { id: GENERATOR },
    handler(source, path) {
      if (!isTerrain(source)) return undefined;
      const worker = JSON.stringify(`\0minamo-worker:${path}.worker`);
      const code = `${readingWorkerUrl(source)}\nimport { ${WORKER_URL} } from ${worker};`;
      return { code, map: null };
    },
  },
  resolveId: { filter: { id: WORKER }, handler: (id) => id },
  load: {
    filter: { id: WORKER },
    async handler(id) {
      const { code, inputs } = await bundleWorker(id.replace(WORKER, "$1"), siteConfig());
      for (const input of inputs) this.addWatchFile(input);
      return { code: `export ${declareWorkerUrl(code)}`, moduleType: "js" };
    },
  },
});
