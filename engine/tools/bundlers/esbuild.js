// `minamo/esbuild`. Its users get their types from esbuild.d.ts.
/** @import { BuildFailure, PluginBuild } from "esbuild" */
import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { narrowIndex } from "./esbuild-index.js";
import { GENERATOR, isTerrain, WORKER_SIDE, withWorker } from "./generators.js";
import { isEngine, LEAN_IMPORT, leanLibraries } from "./lean-libraries.js";
import {
  bytesModule,
  DRACO_DECODER,
  KERNEL,
  readDracoDecoder,
  readText,
  readWgsl,
  WGSL,
} from "./sources.js";

/** Marks the import of a file by the module that gives its address. */
const EMITTED = "?minamo-emitted";

/**
 * @param {PluginBuild} build
 * @param {boolean} isRelease
 */
function loadSources(build, isRelease) {
  build.onLoad({ filter: WGSL, namespace: "file" }, async ({ path, with: { type } }) =>
    type === "text" ? { loader: "text", contents: await readWgsl(path, isRelease) } : undefined,
  );
  build.onLoad({ filter: KERNEL, namespace: "file" }, async ({ path }) =>
    isEngine(path) ? { loader: "js", contents: await bytesModule(path) } : undefined,
  );
  build.onLoad({ filter: DRACO_DECODER, namespace: "file" }, async ({ path }) => ({
    loader: "js",
    contents: await readDracoDecoder(path),
  }));
}

/**
 * Copies WebAssembly that is imported `with { type: "file" }` to the output.
 * @param {PluginBuild} build
 */
function emitFiles(build) {
  build.onLoad(
    { filter: /\.wasm$/, namespace: "file" },
    async ({ path, suffix, with: { type } }) => {
      if (suffix === EMITTED) return { loader: "file", contents: await readFile(path) };
      if (type !== "file") return undefined;
      // esbuild's path is relative to this chunk, and the code that fetches it may be in another.
      const contents = `import path from ${JSON.stringify(`./${basename(path)}${EMITTED}`)};
      export default new URL(path, import.meta.url).href;`;
      return { loader: "js", contents, resolveDir: dirname(path) };
    },
  );
}

/**
 * @param {PluginBuild} build
 * @param {string} path
 */
async function bundleWorker({ esbuild, initialOptions }, path) {
  const { absWorkingDir, alias, define, loader, nodePaths, target, tsconfig } = initialOptions;
  const inherited = { absWorkingDir, define, loader, nodePaths, target, tsconfig };
  const { outputFiles, metafile } = await esbuild.build({
    ...inherited,
    alias: { ...alias, "minamo/voxel": WORKER_SIDE },
    entryPoints: [path],
    bundle: true,
    format: "esm",
    minify: true,
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** @param {PluginBuild} build */
function loadGenerators(build) {
  /** @param {string} file */
  const absolute = (file) => resolve(build.initialOptions.absWorkingDir ?? "", file);
  build.onLoad({ filter: GENERATOR, namespace: "file" }, async ({ path }) => {
    const source = await readText(path);
    if (!isTerrain(source)) return undefined;
    try {
      const { code, inputs } = await bundleWorker(build, path);
      return { loader: "ts", contents: withWorker(source, code), watchFiles: inputs.map(absolute) };
    } catch (failure) {
      const { errors } = /** @type {Partial<BuildFailure>} */ (failure);
      if (!errors) throw failure;
      // Mending any of these files must start the next build.
      const faulty = errors.flatMap(({ location }) => location?.file ?? []);
      return { errors, watchFiles: faulty.map(absolute) };
    }
  });
}

/** @param {PluginBuild} build */
function useLeanLibraries(build) {
  const namespace = "minamo-lean";
  const libraries = leanLibraries();
  build.onResolve({ filter: LEAN_IMPORT }, ({ path: name, importer }) => {
    const path = libraries.resolve(name, importer);
    return path ? { path, namespace } : undefined;
  });
  build.onLoad({ filter: /./, namespace }, ({ path }) => ({
    loader: "js",
    contents: libraries.sourceOf(path),
  }));
}

/** @type {typeof import("./esbuild.d.ts").minamo} */
export const minamo = () => ({
  name: "minamo",
  setup(build) {
    const { minify, minifyWhitespace, splitting } = build.initialOptions;
    const isRelease = Boolean(minify || minifyWhitespace);
    loadSources(build, isRelease);
    emitFiles(build);
    loadGenerators(build);
    if (isRelease) useLeanLibraries(build);
    if (isRelease && splitting) narrowIndex(build);
  },
});
