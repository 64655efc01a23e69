import type { Shader } from "../../assets/shader.ts";
import { declare } from "../../ecs/definitions.ts";
import { describe } from "../../ecs/messages.ts";

export type { Shader };

/** A boolean switches `#if` blocks. A number becomes a WGSL constant of that name. */
export type Defines = Readonly<Record<string, boolean | number>>;

/** Declares a WGSL module. Its resources need no `@binding`, and it may use `#if`. */
export function defineShader(shader: Shader): Shader {
  if (typeof shader.source !== "string") {
    const advice = 'Import the file with { type: "text" }.';
    throw new Error(`Shader "${shader.name}" has the source ${describe(shader.source)}. ${advice}`);
  }
  return declare("shader", shader.name, shader);
}

/** After a hot swap: the version that runs until a shader is known to compile. */
export const earlierShaders = new WeakMap<Shader, Shader>();

/** Kept, as compiled programs are found by their shader's identity. */
const combinations = new WeakMap<Shader, WeakMap<Shader, Shader>>();

/** `base` with one more module. */
export function withModule(base: Shader, module: Shader): Shader {
  const byModule = combinations.get(base) ?? new WeakMap<Shader, Shader>();
  combinations.set(base, byModule);
  const known = byModule.get(module);
  if (known) return known;
  const combined = { ...base, include: [...(base.include ?? []), module] };
  byModule.set(module, combined);
  const earlier = earlierShaders.get(module);
  if (earlier) earlierShaders.set(combined, withModule(base, earlier));
  return combined;
}

/** A shorter `defineShader` for the engine's own files in one folder of shaders/. */
export function shadersIn(
  folder: string,
): (file: string, source: string, ...include: Shader[]) => Shader {
  return (file, source, ...include) =>
    defineShader({ name: `${folder}/${file}.wgsl`, source, include });
}

export interface Binding {
  readonly name: string;
  readonly group: number;
  readonly binding: number;
  /** What stands between the angle brackets of `var<…>`. */
  readonly addressSpace: string;
  readonly type: string;
}

export interface ComposedShader {
  readonly code: string;
  /** For each line of `code`, the file and line that it came from. */
  readonly origins: readonly string[];
  readonly bindings: readonly Binding[];
}

const DIRECTIVE = /^\s*#(\w+)\s*(.*?)\s*$/;
const RESOURCE =
  /^\s*((?:@(?:group|binding)\(\s*\d+\s*\)\s*)*)var\s*(?:<([^>]*)>)?\s*(\w+)\s*:\s*([^;=]+);/;

function collectModules(shader: Shader, modules = new Set<Shader>()): Set<Shader> {
  for (const included of shader.include ?? []) collectModules(included, modules);
  return modules.add(shader);
}

/** Names, `!`, `&&` and `||`, without parentheses. */
function isTrue(condition: string, defines: Defines): boolean {
  const holds = (term: string): boolean =>
    term.startsWith("!") ? !defines[term.slice(1)] : Boolean(defines[term]);
  return condition
    .replace(/\s/g, "")
    .split("||")
    .some((terms) => terms.split("&&").every(holds));
}

function* activeLines(shader: Shader, defines: Defines): Generator<[string, string]> {
  const conditions: boolean[] = [];
  const lines = shader.source.replace(/^\uFEFF/, "").split(/\r\n?|\n/);
  for (const [index, commented] of lines.entries()) {
    const line = commented.replace(/\/\/.*/, "");
    const origin = `${shader.name}:${index + 1}`;
    const [, directive, condition] = DIRECTIVE.exec(line) ?? [];
    if (directive === "if") conditions.push(isTrue(condition, defines));
    else if (directive === "else" && conditions.length > 0) conditions.push(!conditions.pop());
    else if (directive === "endif" && conditions.length > 0) conditions.pop();
    else if (directive) throw new Error(`${origin}: unexpected #${directive}.`);
    else if (!conditions.includes(false)) yield [line, origin];
  }
  if (conditions.length > 0) throw new Error(`${shader.name}: an #if has no #endif.`);
}

export function composeShader(shader: Shader, defines: Defines): ComposedShader {
  const lines: string[] = [];
  const origins: string[] = [];
  const bindings: Binding[] = [];
  let depth = 0;

  for (const module of collectModules(shader)) {
    for (let [line, origin] of activeLines(module, defines)) {
      const resource = depth === 0 ? RESOURCE.exec(line) : null;
      depth += line.split("{").length - line.split("}").length;
      if (resource && !/private|workgroup/.test(resource[2] ?? "")) {
        const [, attributes, addressSpace = "", name, type] = resource;
        const group = Number(/@group\(\s*(\d+)/.exec(attributes)?.[1] ?? 0);
        const binding = bindings.filter((other) => other.group === group).length;
        bindings.push({ name, group, binding, addressSpace, type: type.trim() });
        line = `@group(${group}) @binding(${binding}) ${line.replace(attributes, "")}`;
      }
      // WGSL wants its directives before every declaration.
      const at = /^\s*(enable|requires|diagnostic)\b/.test(line) ? 0 : lines.length;
      lines.splice(at, 0, line);
      origins.splice(at, 0, origin);
    }
  }
  for (const [name, value] of Object.entries(defines)) {
    if (typeof value === "number") lines.push(`const ${name} = ${value};`);
  }
  return { code: lines.join("\n"), origins, bindings };
}
