import { fetchNamed, isLeftOut } from "../app/catalog.ts";
import type { Inputs, Schema } from "../ecs/component.ts";
import type { Field } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import { Declarations } from "../ecs/names.ts";
import { defaultValues, parseOptions } from "../ecs/options.ts";
import type { AnyPlugin } from "../ecs/plugins.ts";
import type { World } from "../ecs/world.ts";
import type { Shader } from "./shader.ts";
import { type Texture, textureKindOf } from "./texture.ts";

type Parameters = Readonly<Record<string, unknown>>;

export interface SurfaceCode<S extends Schema = Schema> {
  /** The WGSL's file, for messages. */
  readonly file: string;
  /** WGSL with any of the functions `surface`, `height`, `coordinates`, `vertex` and `light`. */
  readonly source: string;
  /** The most metres that its `vertex` moves anything, so that the mesh is not culled too early. */
  reach?(parameters: Required<Inputs<S>>): number;
  /** The named plugin that adds its passes. It is set up when a world first draws with it. */
  readonly plugin?: AnyPlugin;
}

/** What only the engine's own surfaces need. */
export interface SurfaceNeeds {
  /** WGSL that it calls, whose names and bindings are left as they are. */
  readonly include?: readonly Shader[];
  /** Makes its materials two-sided cut-outs. */
  readonly isLeaf?: boolean;
  /** Switched on in all lighting while a material has the surface. */
  readonly lightingDefine?: string;
}

export interface AnySurfaceType {
  readonly name: string;
  readonly isBuiltIn?: boolean;
  readonly schema: Schema;
  readonly code: SurfaceCode & SurfaceNeeds;
  /** The functions that the engine calls. */
  readonly hooks: readonly string[];
  /** The renderer's code for layers, which a game with none then ships without. */
  readonly tools?: object;
  /** What a file said of a surface that this game does not have. */
  readonly kept?: unknown;
}

/** One of a material's layers. */
export interface SurfaceLayer {
  readonly type: AnySurfaceType;
  readonly parameters: Parameters;
}

/** Call it to make a layer for a material's `surface`. */
export type SurfaceType<S extends Schema> = AnySurfaceType &
  ((parameters?: Inputs<S>) => SurfaceLayer);

export const declaredSurfaces = new Declarations<AnySurfaceType>();

/** The surface that a file means by `name`, with those `parameters`, unless the app leaves it out. */
export function surfaceFor(
  world: World,
  name: string,
  parameters?: unknown,
): AnySurfaceType | undefined {
  const type = declaredSurfaces.find(name, parameters);
  return type?.isBuiltIn && isLeftOut(world, name) ? undefined : type;
}

/** `surfaceFor`, after fetching it if need be. */
export async function fetchSurface(
  world: World,
  name: string,
  parameters?: unknown,
): Promise<AnySurfaceType | undefined> {
  await fetchNamed(world, name, parameters, declaredSurfaces.find(name, parameters));
  return surfaceFor(world, name, parameters);
}

export function keptSurface(name: string, kept: unknown): AnySurfaceType {
  return { name, schema: {}, code: { file: name, source: "" }, hooks: [], kept };
}

export const surfaceLayers: Field<SurfaceLayer[], readonly SurfaceLayer[], SurfaceLayer[][]> = {
  kind: "surface",
  default: [],
  stride: 1,
  expected: "a list of layers, such as [Bump({ heightMap }), Wet()]",
  createColumn: (length) => new Array(length).fill([]),
  parse: (input) =>
    Array.isArray(input) && input.every((layer) => layer?.type?.hooks) ? input : undefined,
  read: (column, entity) => column[entity],
};

/** The layer with its parameters checked, and those that it leaves out taken from `old`. */
export function completeLayer(
  owner: string,
  layer: SurfaceLayer,
  old?: SurfaceLayer,
): SurfaceLayer {
  if (!layer?.type?.hooks) throw new Error(`${owner} takes a layer, not ${describe(layer)}.`);
  const { type, parameters } = layer;
  const given = parseOptions(`${owner}.${type.name}`, type.schema, parameters);
  return { type, parameters: { ...defaultValues(type.schema), ...old?.parameters, ...given } };
}

export function texturesOf({ type, parameters }: SurfaceLayer): [string, Texture | null][] {
  const names = Object.keys(type.schema).filter((name) => textureKindOf(type.schema[name]));
  return names.map((name) => [name, (parameters[name] as Texture | undefined) ?? null]);
}
