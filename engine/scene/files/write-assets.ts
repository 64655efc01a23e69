import { Material, materialSchema } from "../../assets/material.ts";
import { MESH_ATTRIBUTES, Mesh } from "../../assets/mesh.ts";
import { origins } from "../../assets/origins.ts";
import { declaredSurfaces } from "../../assets/surface.ts";
import { type Image, Texture, textureSchema } from "../../assets/texture.ts";
import type { Schema } from "../../ecs/component.ts";
import { defaultValues } from "../../ecs/options.ts";
import type { World } from "../../ecs/world.ts";
import { AssetNames, UniqueIds } from "./asset-names.ts";
import { encodeField } from "./fields.ts";
import { pack } from "./packed-numbers.ts";
import type { JsonObject } from "./place.ts";

type IdOf = (asset: object) => string;

function changedOptions(schema: Schema, values: JsonObject, idOf: IdOf): JsonObject {
  const namer = { idOf, pathOf: () => null };
  const defaults: JsonObject = defaultValues(schema);
  const changed: JsonObject = {};
  for (const [name, field] of Object.entries(schema)) {
    const encoded = encodeField(field, values[name], namer);
    const usual = encodeField(field, defaults[name], namer);
    if (JSON.stringify(encoded) !== JSON.stringify(usual)) changed[name] = encoded;
  }
  return changed;
}

function meshEntry(mesh: Mesh): JsonObject {
  const packAll = (arrays: object): JsonObject =>
    Object.fromEntries(
      MESH_ATTRIBUTES.flatMap((name) => {
        const values = (arrays as Mesh)[name];
        return values ? [[name, pack(Float32Array.from(values))]] : [];
      }),
    );
  const { name, topology, indices, morphTargets } = mesh;
  const morphs = morphTargets.length > 0 ? { morphTargets: morphTargets.map(packAll) } : {};
  return { type: "Mesh", name, topology, ...packAll(mesh), indices: pack(indices), ...morphs };
}

function pixelsOf({ width, height, data }: Image): JsonObject | undefined {
  return "length" in data ? { width, height, pixels: pack(Uint8Array.from(data)) } : undefined;
}

/** What a file says of an asset. */
export function assetEntry(world: World, asset: object, idOf: IdOf): JsonObject {
  const name = world.resource(AssetNames).names.get(asset);
  if (name !== undefined) return { type: "named", name };
  const origin = origins.get(asset);
  if (origin?.type) return origin;
  if (asset instanceof Mesh) return meshEntry(asset);
  if (asset instanceof Material) {
    const surface = asset.values.surface.map(({ type, parameters }) => ({
      [declaredSurfaces.nameOf(type)]: type.kept ?? changedOptions(type.schema, parameters, idOf),
    }));
    const own = changedOptions(materialSchema, { ...asset.values, surface: [] }, idOf);
    return { type: "Material", ...own, ...(surface.length > 0 ? { surface } : {}) };
  }
  const image = asset instanceof Texture && (origins.get(asset.image) ?? pixelsOf(asset.image));
  if (image)
    return { type: "Texture", ...image, ...changedOptions(textureSchema, asset.options, idOf) };
  throw new Error(
    `a file cannot hold this ${asset.constructor.name}. Give it a name with nameAsset.`,
  );
}

function hintOf({ name, type }: JsonObject): string {
  return typeof name === "string" && name !== "unnamed"
    ? name
    : String(type).replace(/(?<=.)Mesh$/, "");
}

/** Collects the assets of one file. */
export class AssetWriter {
  private readonly entries = new Map<string, JsonObject>();
  private readonly chosen = new Map<object, string>();
  private readonly unique = new UniqueIds();

  /** `known` are those that the file is sure to hold: they get first claim to their old ids. */
  constructor(
    private readonly world: World,
    known: Iterable<object>,
  ) {
    const { ids, spare } = world.resource(AssetNames);
    for (const asset of [...known, ...spare]) {
      const id = ids.get(asset);
      if (id !== undefined && this.unique.claim(id)) this.chosen.set(asset, id);
    }
    for (const asset of spare) this.idOf(asset);
  }

  readonly idOf: IdOf = (asset) => {
    let id = this.chosen.get(asset);
    if (id !== undefined && this.entries.has(id)) return id;
    const { ids } = this.world.resource(AssetNames);
    const entry = assetEntry(this.world, asset, this.idOf);
    const old = ids.get(asset);
    id ??= old !== undefined && this.unique.claim(old) ? old : this.unique.invent(hintOf(entry));
    this.chosen.set(asset, id);
    this.entries.set(id, entry);
    ids.set(asset, id);
    return id;
  };

  /** By id, in alphabetical order. */
  table(): JsonObject {
    return Object.fromEntries([...this.entries].sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}
