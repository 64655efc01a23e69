// Libraries that a bundler cannot prune as they are published, rewritten for a release so that it can.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

const ENGINE = fileURLToPath(new URL("../../", import.meta.url));
const findPackage = createRequire(import.meta.url).resolve;

/** The imports that `leanLibraries` may stand in for. */
export const LEAN_IMPORT = /^(bitecs|wgpu-matrix(:\w+)?)$/;

/** @param {string} path */
export const isEngine = (path) => normalize(path).startsWith(ENGINE);

/**
 * The sets of wgpu-matrix that the engine imports, and the array that each makes.
 * @type {Record<string, string>}
 */
const MATRIX_SETS = {
  mat4: "Float32Array",
  quat: "Float32Array",
  vec3: "Float32Array",
  quatn: "Array",
  vec3n: "Array",
};

/**
 * One set as a module: the body of the library's factory for it, exporting what that returns.
 * @param {string} library
 * @param {string} name
 */
function matrixSet(library, name) {
  const [type, suffix] = [name.slice(0, 4), name.slice(4)];
  const number = new RegExp(`${type}: getAPI\\$(\\d)`).exec(library)?.[1];
  const factory = `^function getAPIImpl\\$${number}\\(Ctor\\) \\{$(.*?)^    return (\\{.*?\\});\\s+^\\}`;
  const [, body, members] = new RegExp(factory, "ms").exec(library) ?? [];
  const epsilon = /^let EPSILON = .*/m.exec(library)?.[0];
  if (!body || !epsilon) return undefined;
  const prunable = body
    .replace(/const vec3 = getAPI.*/, `import * as vec3 from "wgpu-matrix:vec3${suffix}";`)
    .replace(/^( {4}const \w+ = )(?=vec3\.create\(|new Ctor\()/gm, "$1/* @__PURE__ */ ");
  return `const Ctor = ${MATRIX_SETS[name]}; ${epsilon}\n${prunable}\nexport ${members};`;
}

/**
 * wgpu-matrix makes its functions in factories, used or not. The engine gets them as modules.
 * @returns {Map<string, string>}
 */
function matrixModules() {
  const library = readFileSync(findPackage("wgpu-matrix"), "utf8");
  const names = Object.keys(MATRIX_SETS);
  const index = names.map((name) => `export * as ${name} from "wgpu-matrix:${name}";`);
  const modules = new Map([["wgpu-matrix", index.join("\n")]]);
  for (const name of names) {
    const set = matrixSet(library, name);
    // A later version that is written differently is bundled whole.
    if (!set) return new Map();
    modules.set(`wgpu-matrix:${name}`, set);
  }
  return modules;
}

/** The engine uses none of bitecs's relations. Its copy has the branches that lead to them cut. */
function flatEntities() {
  const readable = join(dirname(findPackage("bitecs")), "index.mjs");
  return readFileSync(readable, "utf8")
    .replace(/if \((component\[\$isPairComponent\]|hierarchyTerm)\)/g, "if (false)")
    .replace(/^var (Wildcard|IsA) = /gm, "$&/* @__PURE__ */ ");
}

/** The rewritten modules, for one build. */
export function leanLibraries() {
  const modules = matrixModules().set("bitecs", flatEntities());
  return {
    /**
     * A game's own imports get the libraries as they are published.
     * @param {string} name
     * @param {string} importer
     */
    replaces: (name, importer) => modules.has(name) && (name.includes(":") || isEngine(importer)),
    /** @param {string} name */
    sourceOf: (name) => modules.get(name) ?? "",
  };
}
