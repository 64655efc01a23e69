// Joins a material's layers into one WGSL module, and packs their parameters for it.

import layersSource from "../../../shaders/surfaces/layers.wgsl" with { type: "text" };
import type { AnySurfaceType, SurfaceLayer } from "../../assets/surface.ts";
import { type Texture, textureKindOf } from "../../assets/texture.ts";
import { definitions } from "../../ecs/definitions.ts";
import type { Field } from "../../ecs/field.ts";
import { defineShader, earlierShaders, type Shader } from "../gpu/shader.ts";
import { shaderModules } from "../shader-modules.ts";
import { uvTransform } from "./gpu-textures.ts";

const layersModule = defineShader({
  name: "surfaces/layers.wgsl",
  source: layersSource,
  include: [shaderModules.noise],
});

/** By hook: its wrapper, which is put on the user's own line so that a wrong signature is too. */
const WRAPPERS: Record<string, string> = {
  vertex: "fn callVertex(start: MeshVertex) -> MeshVertex { return vertex(start); }",
  coordinates: "fn callCoordinates(at: MeshPoint) -> vec2f { return coordinates(at); }",
  height: "fn callHeight(at: vec3f) -> f32 { return height(at); }",
  surface:
    "fn callSurface(start: Surface, at: MeshPoint) -> Surface { return surface(start, at); }",
  light: "fn callLight(start: Surface, at: MeshPoint) -> vec3f { return light(start, at); }",
};

/** Program strips it from messages again. */
export const inLayer = (name: string, layer: number): string => `${name}_layer${layer}`;

function wgslType(field: Field): string {
  if (textureKindOf(field)) return "mat2x4f";
  if (field.kind === "bool") return "f32";
  return field.stride > 1 ? `vec${field.stride}f` : field.kind;
}

function declarations({ schema }: AnySurfaceType): string {
  const fields = Object.entries(schema);
  const members = fields.map(([name, field]) => `@align(16) ${name}: ${wgslType(field)},`);
  const textures = fields.flatMap(([name, field]) =>
    textureKindOf(field)
      ? [
          `@group(1) var ${name}: texture_2d<f32>;`,
          `@group(1) var ${name}Sampler: sampler;`,
          `fn ${name}At(at: MeshPoint) -> vec4f {`,
          `  return sampleMap(${name}, ${name}Sampler, parameters.${name}, at);`,
          "}",
        ]
      : [],
  );
  return [`struct Parameters { ${members.join(" ")} @align(16) end: f32 }`, ...textures].join("\n");
}

function topLevelNames(source: string): string[] {
  let outline = source.replace(/\/\/.*/g, "");
  while (/\{[^{}]*\}/.test(outline)) outline = outline.replace(/\{[^{}]*\}/g, " ");
  const found = outline.matchAll(/\b(?:fn|const|struct|alias|var(?:\s*<[^>]*>)?)\s+(\w+)/g);
  return Array.from(found, ([, name]) => name);
}

/** Gives the layer's own names a suffix, so that layers cannot clash. Lines keep their numbers. */
function rename(source: string, names: Set<string>, switches: string[], layer: number): string {
  const renameWords = (text: string, isStruct: boolean): string =>
    text.replace(/(?<![.\w@])\w+(\s*:)?/g, (match, colon = "") => {
      const word = match.slice(0, match.length - colon.length);
      if (isStruct && colon) return match;
      if (word === "parameters") return `layers.${inLayer("of", layer)}${colon}`;
      return names.has(word) ? inLayer(word, layer) + colon : match;
    });
  return source
    .replace(/^\s*#if .*/gm, (line) =>
      line.replace(/\w+/g, (word) => (switches.includes(word) ? inLayer(word, layer) : word)),
    )
    .split(/(\bstruct\s+\w+\s*\{[^}]*\})/)
    .map((part, index) => renameWords(part, index % 2 === 1))
    .join("");
}

function instantiate(type: AnySurfaceType, layer: number): Shader[] {
  const { file, source } = type.code;
  const declared = declarations(type);
  const wrapped = source.replace(/\/\/.*|\bfn\s+(\w+)\s*\(/g, (match, name) =>
    type.hooks.includes(name) ? `${WRAPPERS[name]} ${match}` : match,
  );
  const names = new Set([...topLevelNames(declared), ...topLevelNames(wrapped)]);
  const switches = Object.keys(type.schema);
  return [
    ...(type.code.include ?? []),
    { name: `The parameters of ${type.name}`, source: rename(declared, names, [], layer) },
    { name: file, source: rename(wrapped, names, switches, layer) },
  ];
}

/** The functions that geometry/material.wgsl calls, each of which goes through the layers in order. */
function callers(types: readonly AnySurfaceType[]): string {
  const each = (write: (has: (hook: string) => boolean, layer: number) => string): string =>
    types.map(({ hooks }, layer) => write((hook) => hooks.includes(hook), layer)).join("");
  const heights = (layer: number): string =>
    [0, 1, 2, 3].map((tap) => `${inLayer("callHeight", layer)}(volumeTap(at, ${tap}u))`).join();
  const lit = types.findLastIndex(({ hooks }) => hooks.includes("light"));
  return `
    struct Layers { ${each((_, layer) => `${inLayer("of", layer)}: ${inLayer("Parameters", layer)},`)} }
    @group(1) var<uniform> layers: Layers;
    fn layeredVertex(start: MeshVertex) -> MeshVertex {
      var own = start;
      ${each((has, layer) => (has("vertex") ? `own = ${inLayer("callVertex", layer)}(own);` : ""))}
      return own;
    }
    fn layeredPoint(start: MeshPoint) -> MeshPoint {
      var at = start;
      ${each((has, layer) => (has("coordinates") ? `at.uv = ${inLayer("callCoordinates", layer)}(at);` : ""))}
      return at;
    }
    fn layeredSurface(start: Surface, at: MeshPoint) -> Surface {
      var own = start;
      ${each(
        (has, layer) =>
          (has("height") ? `own.slope += volumeSlope(at, vec4f(${heights(layer)}));` : "") +
          (has("surface") ? `own = ${inLayer("callSurface", layer)}(own, at);` : ""),
      )}
      return own;
    }
    ${lit < 0 ? "" : `fn layeredLight(own: Surface, at: MeshPoint) -> vec3f { return ${inLayer("callLight", lit)}(own, at); }`}`;
}

interface Node {
  shader?: Shader;
  readonly next: WeakMap<object, Node>;
}

/** A tree over the layers' code, so that materials with the same layers share their programs. */
const root: Node = { next: new WeakMap() };
let shaderCount = 0;
/** Under hot swap. */
const latest = new Map<string, Shader>();

export function layerShader(layers: readonly SurfaceLayer[]): Shader {
  const types = layers.map(({ type }) => type);
  let node = root;
  for (const { code } of types) {
    if (!node.next.has(code)) node.next.set(code, { next: new WeakMap() });
    node = node.next.get(code) as Node;
  }
  if (node.shader) return node.shader;
  const label = types.map(({ name }) => name).join(", ");
  node.shader = {
    name: `Layers ${++shaderCount} (${label})`,
    source: callers(types),
    include: [layersModule, ...types.flatMap(instantiate)],
  };
  // Only code for the same parameters can stand in while this compiles, or if it does not.
  const signature = label + types.map(declarations).join();
  const earlier = definitions.intercept && latest.get(signature);
  if (earlier) earlierShaders.set(node.shader, earlier);
  if (definitions.intercept) latest.set(signature, node.shader);
  return node.shader;
}

/** For `#if name`: whether each texture is given and each bool is true. */
export function layerDefines(layers: readonly SurfaceLayer[]): Record<string, boolean> {
  const entries = layers.flatMap(({ type, parameters }, layer) =>
    Object.entries(type.schema)
      .filter(([, field]) => field.kind === "bool" || textureKindOf(field))
      .map(([name]) => [inLayer(name, layer), Boolean(parameters[name])]),
  );
  return Object.fromEntries(entries);
}

/** The `Layers` struct. Every member starts on a row of four words. */
export function packLayers(layers: readonly SurfaceLayer[]): Uint32Array {
  const bitsOf = (floats: number[]): Uint32Array =>
    new Uint32Array(new Float32Array(floats).buffer);
  const rows = layers.flatMap(({ type, parameters }) => [
    ...Object.entries(type.schema).flatMap(([name, field]) => {
      // After a hot swap the schema may have a field that the material has not.
      const value = parameters[name] ?? field.parse(field.default);
      if (textureKindOf(field)) return [...bitsOf(uvTransform(value as Texture | null))];
      const numbers = [...[value].flat().map(Number), 0, 0, 0].slice(0, 4);
      return /^[iu]32/.test(field.kind) ? numbers : [...bitsOf(numbers)];
    }),
    ...[0, 0, 0, 0],
  ]);
  return Uint32Array.from(rows);
}
