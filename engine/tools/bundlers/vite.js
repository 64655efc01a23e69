// `minamo/vite`. Its users get their types from vite.d.ts.
/** @import { Plugin, ResolvedConfig } from "vite" */
import { isAbsolute } from "node:path";
import { LEAN_IMPORT, leanLibraries } from "./lean-libraries.js";
import {
  bytesModule,
  DRACO_DECODER,
  readDracoDecoder,
  readText,
  readWgsl,
  WGSL,
} from "./sources.js";
import { generators } from "./vite-generators.js";

/** The ending keeps Vite's own handling of WebAssembly away. */
const BYTES = /^\0minamo-bytes:(.*)\.bytes$/;
const LEAN = /^\0minamo-lean:/;
const TYPED_IMPORT = /["']([^"'\n]+)["']\s*with\s*\{\s*["']?type["']?\s*:\s*["'](\w+)["']/g;

/**
 * The `type` that a file gives to an import. Vite does not tell its plugins.
 * @param {string} name
 * @param {string} importer
 */
async function importType(name, importer) {
  // The importer may be another plugin's, and not on disk.
  const source = await readText(importer.replace(/\?.*/, "")).catch(() => "");
  return [...source.matchAll(TYPED_IMPORT)].find((match) => match[1] === name)?.[2];
}

/**
 * @param {() => boolean} isRelease
 * @returns {Plugin}
 */
const shaders = (isRelease) => ({
  name: "minamo:shaders",
  enforce: "pre",
  load: {
    filter: { id: WGSL },
    async handler(path) {
      this.addWatchFile(path);
      const wgsl = await readWgsl(path, isRelease());
      return { code: `export default ${JSON.stringify(wgsl)};`, moduleType: "js" };
    },
  },
});

/**
 * WebAssembly that is imported as `bytes` or as a `file`. The site's other imports are left alone.
 * @type {Plugin}
 */
const webAssembly = {
  name: "minamo:wasm",
  enforce: "pre",
  resolveId: {
    filter: { id: /\.wasm$/ },
    async handler(name, importer) {
      const type = importer && (await importType(name, importer));
      if (type === "file") return this.resolve(`${name}?url`, importer);
      if (type !== "bytes") return undefined;
      const file = await this.resolve(name, importer);
      // The dev server's search for packages does not resolve such files, nor need them.
      return file && isAbsolute(file.id) ? `\0minamo-bytes:${file.id}.bytes` : file;
    },
  },
  load: {
    filter: { id: BYTES },
    async handler(id) {
      const path = id.replace(BYTES, "$1");
      this.addWatchFile(path);
      return { code: await bytesModule(path), moduleType: "js" };
    },
  },
};

/** @type {Plugin} */
const draco = {
  name: "minamo:draco",
  enforce: "pre",
  load: { filter: { id: DRACO_DECODER }, handler: readDracoDecoder },
};

/** @returns {Plugin} */
function lean() {
  const libraries = leanLibraries();
  return {
    name: "minamo:lean-libraries",
    enforce: "pre",
    apply: "build",
    resolveId: {
      filter: { id: LEAN_IMPORT },
      handler(name, importer = "") {
        const lean = libraries.resolve(name, importer);
        return lean && `\0minamo-lean:${lean}`;
      },
    },
    load: { filter: { id: LEAN }, handler: (id) => libraries.sourceOf(id.replace(LEAN, "")) },
  };
}

/** @type {typeof import("./vite.d.ts").minamo} */
export const minamo = () => {
  /** @type {ResolvedConfig} */
  let site;
  const loaders = [
    shaders(() => site.command === "build"),
    webAssembly,
    draco,
    generators(() => site),
  ];
  /** @type {Plugin} */
  const settings = {
    name: "minamo",
    // The dev server bundles packages beforehand, and without the site's plugins.
    config: () => ({ optimizeDeps: { rolldownOptions: { plugins: loaders } } }),
    configResolved(config) {
      site = config;
    },
  };
  return [settings, ...loaders, lean()];
};
