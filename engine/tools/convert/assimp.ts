/// <reference path="./assimpjs.d.ts" />
import type { GLTF, JSONDocument } from "@gltf-transform/core";
import { GLB_BUFFER } from "@gltf-transform/core";
import createAssimp from "assimpjs";
import { decodeText } from "../../assets/decode-text.ts";
import { splitGlb } from "../../assets/gltf/container.ts";

/** A file for assimp, and a way to those that it names. */
export interface Source {
  /** Its extension picks the reader. */
  readonly name: string;
  readonly bytes: Uint8Array;
  linked?(name: string): Uint8Array | undefined;
}

/** Assimp's own dump, which has what its glTF lacks. Numbers have six digits, and matrices are by rows. */
export interface Details {
  readonly rootnode: DetailNode;
  readonly meshes?: DetailMesh[];
  readonly materials?: { properties: { key: string; semantic: number; value: unknown }[] }[];
  /** An image file is in base 64. */
  readonly textures?: { data: unknown }[];
  readonly animations?: {
    name: string;
    tickspersecond: number;
    channels?: ({ name: string } & Partial<Record<KeyList, [tick: number, value: number[]][]>>)[];
  }[];
}

type KeyList = `${"position" | "rotation" | "scaling"}keys`;

export interface DetailNode {
  readonly name: string;
  readonly transformation: number[];
  readonly meshes?: number[];
  readonly children?: DetailNode[];
}

export interface DetailMesh {
  readonly name: string;
  readonly materialindex: number;
  readonly vertices: number[];
  readonly normals?: number[];
  readonly texturecoords?: number[][];
  readonly colors?: number[][];
  readonly faces: number[][];
  readonly bones?: {
    name: string;
    offsetmatrix: number[];
    weights?: [vertex: number, weight: number][];
  }[];
}

/** Assimp gives no reason. */
export class Unreadable extends Error {}

async function run({ name, bytes, linked }: Source, format: string): Promise<Uint8Array> {
  const assimp = await createAssimp({ print() {}, printErr() {} });
  try {
    const result = assimp.ConvertFile(
      name,
      format,
      bytes,
      (file) => Boolean(linked?.(file)),
      (file) => linked?.(file),
    );
    if (result.IsSuccess() && result.FileCount() > 0) return result.GetFile(0).GetContent().slice();
  } catch (cause) {
    throw new Unreadable("", { cause });
  }
  throw new Unreadable();
}

/** Its JSON may hold names in a legacy code page, and numbers that JSON has no word for. */
function parseLoosely(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, () => {}).replace(/[\0 ]+$/, "");
  const mended = text.replace(/"(?:[^"\\]|\\.)*"|-?\b(?:nan|inf(?:inity)?)\b/gis, (match) =>
    match[0] === '"' ? match.replace(/\p{Cc}/gu, " ") : "0",
  );
  try {
    return JSON.parse(mended);
  } catch (cause) {
    throw new Unreadable("", { cause });
  }
}

export async function toGltf(source: Source): Promise<JSONDocument> {
  const [json, binary] = splitGlb(await run(source, "glb2")).values();
  return {
    json: parseLoosely(json) as GLTF.IGLTF,
    resources: binary ? { [GLB_BUFFER]: binary.slice() } : {},
  };
}

export async function detailsOf(source: Source): Promise<Details> {
  return parseLoosely(await run(source, "assjson")) as Details;
}
