// wgpu-matrix makes its functions in factories, used or not. The engine gets each as a module of its
// own, as bundlers share out whole modules among chunks. The modules are named:
//
//   wgpu-matrix:all                  every set, whole
//   wgpu-matrix:whole:mat4           one set, whole
//   wgpu-matrix:sets:mat4.copy,…     the sets, with only those members
//   wgpu-matrix:members:mat4.copy,…  those members of one set
//   wgpu-matrix:one:mat4.copy        one declaration

/**
 * The sets that the engine imports, and the array that each makes.
 * @type {Record<string, string>}
 */
const SETS = {
  mat4: "Float32Array",
  quat: "Float32Array",
  vec3: "Float32Array",
  quatn: "Array",
  vec3n: "Array",
};
const NAMES = Object.keys(SETS);
const ANY_SET = `\\b(?:${NAMES.join("|")})\\b`;
const COMMENT = /\/\*.*?\*\/|\/\/ [^\n]*/gs;

/** @param {string} code */
const membersIn = (code) => [...new Set(code.match(new RegExp(`${ANY_SET}\\.\\w+`, "g")))].sort();

/**
 * The module for a file's import of the library: the members that it mentions, or else everything.
 * @param {string} source
 */
export function matrixRequestOf(source) {
  const code = source.replace(COMMENT, "").replace(/^import \{[^}]*\} from "wgpu-matrix";/m, "");
  const members = membersIn(code);
  const usesWholeSet = new RegExp(`(?<!["\\w])${ANY_SET}(?![.\\w"])`).test(code);
  return usesWholeSet || members.length === 0 ? "wgpu-matrix:all" : `wgpu-matrix:sets:${members}`;
}

/**
 * The body of the library's factory for a set, and the members that it returns.
 * @param {string} library
 * @param {string} name
 */
function readSet(library, name) {
  const [type, suffix] = [name.slice(0, 4), name.slice(4)];
  const number = new RegExp(`${type}: getAPI\\$(\\d)`).exec(library)?.[1];
  const factory = `^function getAPIImpl\\$${number}\\(Ctor\\) \\{$(.*?)^    return (\\{.*?\\});\\s+^\\}`;
  const [, body, members] = new RegExp(factory, "ms").exec(library) ?? [];
  const epsilon = /^let EPSILON = (.*);/m.exec(library)?.[1];
  if (!body || !epsilon) return undefined;
  const code = body
    .replace(COMMENT, "")
    .replace(/const vec3 = getAPI.*/, "")
    .replace(/^( {4}const \w+ = )(?=vec3\.create\(|new Ctor\()/gm, "$1/* @__PURE__ */ ")
    .replace(/\bvec3\./g, `vec3${suffix}.`)
    .replace(/\bCtor\b/g, SETS[name])
    .replace(/\bEPSILON\b/g, epsilon);
  const declarations = code.split(/^ {4}(?=(?:function|const) )/m).slice(1);
  return { code, members, declarations: new Map(declarations.map((each) => [nameIn(each), each])) };
}

/** @param {string} declaration */
const nameIn = (declaration) => /^\w+ (\w+)/.exec(declaration)?.[1] ?? "";

/** @typedef {NonNullable<ReturnType<typeof readSet>>} MatrixSet */

/** @param {string} code */
function importsOfVectors(code) {
  const members = membersIn(code);
  const set = members[0]?.split(".")[0];
  return set ? `import * as ${set} from "wgpu-matrix:members:${members}";` : "";
}

/**
 * @param {MatrixSet} set
 * @param {string} path Such as `mat4.copy`.
 */
function oneDeclaration({ declarations }, path) {
  const [setName, name] = path.split(".");
  const code = declarations.get(name) ?? "";
  const imports = [...declarations].flatMap(([other, its]) => {
    // A function is called or given another name. Anything else of its name is a variable.
    const use = its.startsWith("const")
      ? `(?<!\\.)\\b${other}\\b`
      : `(?<!\\.)\\b${other}\\(|^const \\w+ = ${other};`;
    const isUsed = other !== name && new RegExp(use).test(code);
    return isUsed ? `import { ${other} } from "wgpu-matrix:one:${setName}.${other}";` : [];
  });
  return [importsOfVectors(code), ...imports, `export ${code}`].join("\n");
}

/**
 * Gives the source of each module by its name. Undefined for a version of the library that is
 * written differently, which is then bundled as it is.
 * @param {string} library
 */
export function matrixModules(library) {
  const found = NAMES.map((name) => readSet(library, name));
  if (found.includes(undefined)) return undefined;
  /** @param {string} path */
  const setOf = (path) => /** @type {MatrixSet} */ (found[NAMES.indexOf(path.split(".")[0])]);

  return (/** @type {string} */ name) => {
    const [, kind, list = ""] = name.split(":");
    const paths = list.split(",");
    if (kind === "one") return oneDeclaration(setOf(list), list);
    if (kind === "whole") {
      const { code, members } = setOf(list);
      const vectors = membersIn(code)[0]?.split(".")[0];
      const imported = vectors ? `import * as ${vectors} from "wgpu-matrix:whole:${vectors}";` : "";
      return `${imported}\n${code}\nexport ${members};`;
    }
    if (kind === "members") {
      const lines = paths.map(
        (path) => `export { ${path.split(".")[1]} } from "wgpu-matrix:one:${path}";`,
      );
      return lines.join("\n");
    }
    const lines = NAMES.map((set) => {
      const own = paths.filter((path) => path.startsWith(`${set}.`));
      if (kind === "all") return `export * as ${set} from "wgpu-matrix:whole:${set}";`;
      return own.length > 0 ? `export * as ${set} from "wgpu-matrix:members:${own}";` : "";
    });
    return lines.join("\n");
  };
}
