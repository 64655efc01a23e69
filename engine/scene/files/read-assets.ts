import { isLeftOut } from "../../app/catalog.ts";
import { Assets } from "../../assets/asset-cache.ts";
import { Material, materialSchema } from "../../assets/material.ts";
import { MESH_ATTRIBUTES, Mesh, type MeshData } from "../../assets/mesh.ts";
import { contentsOf } from "../../assets/origins.ts";
import {
  boxMesh,
  capsuleMesh,
  cylinderMesh,
  planeMesh,
  sphereMesh,
  torusMesh,
} from "../../assets/primitives.ts";
import { fetchSurface, keptSurface, surfaceFor } from "../../assets/surface.ts";
import { type Image, Texture, textureSchema } from "../../assets/texture.ts";
import type { Schema } from "../../ecs/component.ts";
import { readParsed } from "../../ecs/field.ts";
import { quoteAll } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { AssetNames } from "./asset-names.ts";
import { type AssetFinder, decodeField } from "./fields.ts";
import { unpack } from "./packed-numbers.ts";
import type { JsonObject, Place } from "./place.ts";
import { assetEntry } from "./write-assets.ts";

const PRIMITIVES: Record<string, [(sizes: object) => Mesh, ...sizes: string[]]> = {
  boxMesh: [boxMesh, "width", "height", "depth"],
  planeMesh: [planeMesh, "width", "depth", "segments"],
  sphereMesh: [sphereMesh, "radius", "segments"],
  cylinderMesh: [cylinderMesh, "radius", "topRadius", "height", "segments"],
  capsuleMesh: [capsuleMesh, "radius", "height", "segments"],
  torusMesh: [torusMesh, "radius", "thickness", "segments"],
};
const TYPES = [
  ...Object.keys(PRIMITIVES),
  "Mesh",
  "Material",
  "Texture",
  "modelMesh",
  "modelMaterial",
  "named",
];
const MOST_SEGMENTS = 1024;

/** Makes the assets of one file. */
export class AssetReader {
  readonly made = new Map<string, object>();
  /** The ids that something has asked for. */
  readonly used = new Set<string>();
  /** Finds the assets that are not in the table. */
  elsewhere: AssetFinder | undefined;
  /** What was loaded for each id that lies in another file. */
  private readonly fetched = new Map<string, object>();
  private readonly making = new Set<string>();

  /** `live` assets are used in place of new ones that would be just like them. */
  constructor(
    private readonly world: World,
    private readonly table: JsonObject,
    private readonly place: Place,
    private readonly live: Map<string, object> = new Map(),
  ) {}

  async load(): Promise<void> {
    const ids = Object.keys(this.table);
    await Promise.all(
      ids.map((id) => this.fetch(id).catch((error) => this.place.at(id).rethrow(error))),
    );
    for (const id of ids) this.make(id);
  }

  readonly assetOf: AssetFinder = (id, place) => {
    if (this.elsewhere && !Object.hasOwn(this.table, id)) return this.elsewhere(id, place);
    if (!Object.hasOwn(this.table, id)) place.fail(`there is no asset "${id}" in "assets".`);
    this.used.add(id);
    return this.make(id);
  };

  private async fetch(id: string): Promise<void> {
    const place = this.place.at(id);
    const { type, src, model, index, surface } = place.object(this.table[id]);
    const assets = this.world.resource(Assets);
    const inModel = async (file: unknown, kind: "mesh" | "material" | "image"): Promise<object> => {
      const list = contentsOf(await assets.loadModel(place.text(file)))[kind];
      return list[place.at("index").count(index)] ?? place.fail(`${file} has no ${kind} ${index}.`);
    };
    // Anything but a list of layers is refused when the material is made.
    for (const layer of Array.isArray(surface) ? surface : []) {
      for (const [name, given] of Object.entries(layer ?? {})) {
        await fetchSurface(this.world, name, given);
      }
    }
    if (type === "modelMesh") this.fetched.set(id, await inModel(src, "mesh"));
    if (type === "modelMaterial") this.fetched.set(id, await inModel(src, "material"));
    if (type !== "Texture") return;
    if (model !== undefined) this.fetched.set(id, await inModel(model, "image"));
    if (src !== undefined)
      this.fetched.set(id, (await assets.loadTexture(place.at("src").text(src))).image);
  }

  private make(id: string): object {
    const place = this.place.at(id);
    if (!this.made.has(id)) {
      if (this.making.has(id)) place.fail("it contains itself.");
      this.making.add(id);
      this.made.set(
        id,
        this.liveTwin(
          id,
          place.guard(() => this.create(id, place)),
        ),
      );
    }
    return this.made.get(id) as object;
  }

  private liveTwin(id: string, asset: object): object {
    const twin = this.live.get(id);
    if (!twin) return asset;
    const seen: object[] = [];
    const numberOf = (inner: object): string => String(seen.indexOf(inner) + 1 || seen.push(inner));
    const [ours, theirs] = [asset, twin].map((each) =>
      JSON.stringify(assetEntry(this.world, each, numberOf)),
    );
    return ours === theirs ? twin : asset;
  }

  private create(id: string, place: Place): object {
    const { type, ...entry } = place.object(this.table[id]);
    if (!TYPES.includes(type as string)) place.at("type").expect(`one of ${quoteAll(TYPES)}`, type);
    if (type === "Material") return this.material(entry, place);
    if (type === "Texture") return this.texture(id, entry, place);
    if (type === "Mesh") return new Mesh(meshData(entry, place));
    if (type === "named") {
      const asset = this.world.resource(AssetNames).named.get(place.at("name").text(entry.name));
      return asset ?? place.fail(`the game has not called nameAsset for "${entry.name}".`);
    }
    if (this.fetched.has(id)) return this.fetched.get(id) as object;
    const [create, ...sizes] = PRIMITIVES[type as string];
    if (Number(entry.segments) > MOST_SEGMENTS) {
      place.at("segments").expect(`at most ${MOST_SEGMENTS}`, entry.segments);
    }
    return create(place.object(entry, sizes));
  }

  private options(schema: Schema, entry: JsonObject, place: Place): JsonObject {
    const options = Object.entries(place.object(entry, Object.keys(schema))).map(([name, raw]) => {
      const parsed = decodeField(schema[name], raw, place.at(name), this);
      return [name, readParsed(schema[name], parsed)];
    });
    return Object.fromEntries(options);
  }

  private material({ surface = [], ...entry }: JsonObject, place: Place): Material {
    const list = place.at("surface");
    const layers = list.list(surface).flatMap((raw, index) =>
      Object.entries(list.at(index).object(raw)).map(([name, given]) => {
        const at = list.at(index).at(name);
        const type = surfaceFor(this.world, name, given);
        if (type) return { type, parameters: this.options(type.schema, at.object(given), at) };
        if (!isLeftOut(this.world, name)) {
          this.world.log.warn(
            `${at}: this game has no such surface. It is kept, but does nothing.`,
          );
        }
        return { type: keptSurface(name, given), parameters: {} };
      }),
    );
    return new Material({ ...this.options(materialSchema, entry, place), surface: layers });
  }

  private texture(id: string, entry: JsonObject, place: Place): Texture {
    const { src: _src, model: _model, index: _index, width, height, pixels, ...rest } = entry;
    const image = this.fetched.get(id) ?? {
      width,
      height,
      data: Uint8Array.from(
        pixels
          ? unpack(pixels, Uint8Array, place.at("pixels"))
          : place.at("src").expect("an image's path", undefined),
      ),
    };
    return new Texture(image as Image, this.options(textureSchema, rest, place));
  }
}

function meshData(entry: JsonObject, place: Place): MeshData {
  const { name, topology, indices, morphTargets = [], normals, ...rest } = entry;
  const unpackAll = (arrays: unknown, at: Place): JsonObject =>
    Object.fromEntries(
      Object.entries(at.object(arrays, MESH_ATTRIBUTES)).map(([key, raw]) => [
        key,
        Float32Array.from(unpack(raw, Float32Array, at.at(key))),
      ]),
    );
  const morphs = place.at("morphTargets");
  return {
    ...unpackAll(rest, place),
    ...(typeof normals === "undefined" || normals === "smooth"
      ? { normals }
      : unpackAll({ normals }, place)),
    name,
    topology,
    indices: indices === undefined ? undefined : unpack(indices, Uint32Array, place.at("indices")),
    morphTargets: morphs.list(morphTargets).map((target, at) => unpackAll(target, morphs.at(at))),
  } as object as MeshData;
}
