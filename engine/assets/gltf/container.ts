// From a file's bytes to its JSON and the data that the JSON points at.

import type { GLTF, JSONDocument } from "@gltf-transform/core";
import { errorIn, messageOf } from "../../ecs/messages.ts";
import { decodeText } from "../decode-text.ts";
import type { FileContext } from "../model-asset.ts";
import { GLB_BUFFER } from "./layout.ts";

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

type Bytes = Uint8Array<ArrayBuffer>;

export function splitGlb(bytes: Uint8Array): Map<number, Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 20) throw new Error(`it is cut short, at ${bytes.length} bytes.`);
  const version = view.getUint32(4, true);
  if (version !== 2) throw new Error(`it is GLB version ${version}; only version 2 is supported.`);
  const length = view.getUint32(8, true);
  if (length > bytes.length) {
    throw new Error(`it is cut short: it has ${bytes.length} of its ${length} bytes.`);
  }

  const chunks = new Map<number, Uint8Array>();
  for (let at = 12; at + 8 <= length; ) {
    const end = at + 8 + view.getUint32(at, true);
    if (end > length) throw new Error(`its chunk at byte ${at} runs past the end of the file.`);
    const type = view.getUint32(at + 4, true);
    if (!chunks.has(type)) chunks.set(type, bytes.subarray(at + 8, end));
    at = end;
  }
  if (!chunks.has(JSON_CHUNK)) throw new Error("it is a GLB file with no JSON chunk.");
  return chunks;
}

const IMPOSTORS: [RegExp, string][] = [
  [/^$/, "it is empty"],
  [/^<(!doctype html|html)/i, "it is a web page, not a model. Check the path"],
  [/^version https:\/\/git-lfs/, "it is a Git LFS pointer, not a model. Run git lfs pull"],
  [/^.?PNG|^.{6}(JFIF|Exif)/s, "it is an image, not a glTF or GLB model"],
  [/^PK/, "it is a zip archive. Unpack it first"],
  [/^[^{]/, "it is not a glTF or GLB file"],
];

function parseJson(bytes: Uint8Array, context: FileContext): GLTF.IGLTF {
  const warnings: string[] = [];
  // Some exporters pad the JSON chunk with zeros, and DOS editors end a file with Ctrl-Z.
  const decoded = decodeText(bytes, (message) => warnings.push(message)).trim();
  let end = decoded.length;
  while (end > 0 && decoded[end - 1] <= " ") end--;
  const text = decoded.slice(0, end);

  const impostor = IMPOSTORS.find(([pattern]) => pattern.test(text.slice(0, 64)));
  if (impostor) throw new Error(`${impostor[1]}.`);
  let json: GLTF.IGLTF;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Error(`its JSON is damaged or cut short (${messageOf(error)}).`);
  }
  const version = json.asset?.version;
  if (version === undefined) throw new Error("it is JSON but not glTF: it has no asset.version.");
  if (!/^2(\.|$)/.test(String(version))) {
    throw new Error(`it is glTF ${version}; only glTF 2 is supported.`);
  }
  json.asset.version = "2.0";
  for (const warning of warnings) context.warn(warning);
  return json;
}

export function readContainer(bytes: Uint8Array, context: FileContext): JSONDocument {
  const magic = bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24);
  if (magic !== GLB_MAGIC) return { json: parseJson(bytes, context), resources: {} };
  const chunks = splitGlb(bytes);
  const binary = chunks.get(BINARY_CHUNK) as Bytes | undefined;
  return {
    json: parseJson(chunks.get(JSON_CHUNK) as Uint8Array, context),
    resources: binary ? { [GLB_BUFFER]: binary } : {},
  };
}

async function readUri(uri: string, context: FileContext): Promise<Bytes> {
  if (!uri.startsWith("data:")) return (await context.readLinked(uri)) as Bytes;
  try {
    return new Uint8Array(await (await fetch(uri)).arrayBuffer());
  } catch {
    throw new Error("its embedded data is damaged");
  }
}

/** Reads the buffers and images that the JSON links to. Only a missing image can be lived with. */
export async function readResources(
  { json, resources }: JSONDocument,
  context: FileContext,
): Promise<void> {
  const buffers = (json.buffers ?? []).map(async (buffer, index) => {
    const { uri } = buffer;
    if (!uri) return;
    const label = uri.startsWith("data:") ? `buffers[${index}]` : `its buffer "${uri}"`;
    buffer.uri = `buffer-${index}`;
    resources[buffer.uri] = await readUri(uri, context).catch((error) => {
      throw errorIn(label, error);
    });
    if (resources[buffer.uri].length < buffer.byteLength) {
      const share = `${resources[buffer.uri].length} of its ${buffer.byteLength} bytes`;
      throw new Error(`${label} is cut short: it has ${share}.`);
    }
  });

  const images = (json.images ?? []).map(async (image, index) => {
    const { uri = "" } = image;
    image.name = (uri.startsWith("data:") ? image.name : uri || image.name) ?? `images[${index}]`;
    if (image.bufferView !== undefined) return;
    image.uri = `image-${index}`;
    try {
      if (!uri) throw new Error("it has no source");
      resources[image.uri] = await readUri(uri, context);
    } catch (error) {
      context.warn(`texture "${image.name}": ${messageOf(error)}; using a placeholder.`);
      resources[image.uri] = new Uint8Array();
    }
  });
  await Promise.all([...buffers, ...images]);
}
