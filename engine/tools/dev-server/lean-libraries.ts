// Libraries that a bundler cannot prune as they are published, rewritten for a release so that it can.
import { readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { BunPlugin } from "bun";
import { ENGINE } from "./game-modules.ts";

const isEngine = (path: string): boolean => path.startsWith(ENGINE + sep);

/** The sets of wgpu-matrix that the engine imports, and the array that each makes. */
const MATRIX_SETS: Record<string, string> = {
  mat4: "Float32Array",
  quat: "Float32Array",
  vec3: "Float32Array",
  quatn: "Array",
  vec3n: "Array",
};

/** One set as a module: the body of the library's factory for it, exporting what that returns. */
function matrixSet(library: string, name: string): string | undefined {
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

/** wgpu-matrix makes its functions in factories, used or not. The engine gets them as modules. */
const leanMatrices: BunPlugin = {
  name: "wgpu-matrix",
  setup(build) {
    const library = readFileSync(Bun.resolveSync("wgpu-matrix", ENGINE), "utf8");
    const names = Object.keys(MATRIX_SETS);
    const modules = new Map(names.map((name) => [`wgpu-matrix:${name}`, matrixSet(library, name)]));
    // A later version that is written differently is bundled whole.
    if ([...modules.values()].includes(undefined)) return;
    const index = names.map((name) => `export * as ${name} from "wgpu-matrix:${name}";`);
    modules.set("wgpu-matrix", index.join("\n"));

    build.onResolve({ filter: /^wgpu-matrix(:\w+)?$/ }, ({ path, importer }) =>
      path.includes(":") || isEngine(importer) ? { path, namespace: "lean" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "lean" }, ({ path }) => ({
      loader: "js",
      contents: modules.get(path) as string,
    }));
  },
};

/** The engine uses none of bitecs's relations. Its copy has the branches that lead to them cut. */
const leanEntities: BunPlugin = {
  name: "bitecs",
  setup(build) {
    build.onResolve({ filter: /^bitecs$/ }, ({ path, importer }) =>
      isEngine(importer) ? { path, namespace: "flat" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "flat" }, async ({ path }) => {
      const readable = join(dirname(Bun.resolveSync(path, ENGINE)), "index.mjs");
      const contents = (await Bun.file(readable).text())
        .replace(/if \((component\[\$isPairComponent\]|hierarchyTerm)\)/g, "if (false)")
        .replace(/^var (Wildcard|IsA) = /gm, "$&/* @__PURE__ */ ");
      return { loader: "js", contents };
    });
  },
};

/** Base64, the bundler's own choice, splits bytes unevenly and so hides their repeats from gzip. */
const hexKernels: BunPlugin = {
  name: "kernels",
  setup(build) {
    build.onLoad({ filter: /[\\/]kernel[\\/][\w-]+\.wasm$/ }, async ({ path }) => {
      if (!isEngine(path)) return undefined;
      const pairs = `"${(await Bun.file(path).bytes()).toHex()}".match(/../g)`;
      const contents = `export default Uint8Array.from(${pairs}, (pair) => parseInt(pair, 16));`;
      return { loader: "js", contents };
    });
  },
};

export const leanLibraries = [leanMatrices, leanEntities, hexKernels];
