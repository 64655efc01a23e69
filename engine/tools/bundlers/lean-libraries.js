// Libraries that a bundler cannot prune as they are published, rewritten for a release so that it can.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { matrixModules, matrixRequestOf } from "./lean-matrices.js";

const ENGINE = fileURLToPath(new URL("../../", import.meta.url));
const findPackage = createRequire(import.meta.url).resolve;

/** The imports that `leanLibraries` may stand in for. */
export const LEAN_IMPORT = /^(bitecs|wgpu-matrix(:.+)?)$/;

/** @param {string} path */
export const isEngine = (path) => normalize(path).startsWith(ENGINE);

/** The engine uses none of bitecs's relations. Its copy has the branches that lead to them cut. */
function flatEntities() {
  const readable = join(dirname(findPackage("bitecs")), "index.mjs");
  return readFileSync(readable, "utf8")
    .replace(/if \((component\[\$isPairComponent\]|hierarchyTerm)\)/g, "if (false)")
    .replace(/^var (Wildcard|IsA) = /gm, "$&/* @__PURE__ */ ");
}

/** The rewritten modules, for one build. */
export function leanLibraries() {
  const matrices = matrixModules(readFileSync(findPackage("wgpu-matrix"), "utf8"));
  return {
    /**
     * The module that stands in for an import. A game's own get the libraries as they are published.
     * @param {string} name
     * @param {string} importer
     */
    resolve(name, importer) {
      if (name.includes(":")) return name;
      if (!isEngine(importer)) return undefined;
      if (name === "bitecs") return name;
      const source = existsSync(importer) ? readFileSync(importer, "utf8") : "";
      return matrices && matrixRequestOf(source);
    },
    /** @param {string} name */
    sourceOf: (name) => (name === "bitecs" ? flatEntities() : (matrices?.(name) ?? "")),
  };
}
