// Loaded only for files that use it.
import type { GLTF } from "@gltf-transform/core";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { extensionOf, type GltfFile, MESHOPT } from "./gltf-file.ts";

interface Packed extends GLTF.IBufferView {
  count: number;
  mode: string;
  filter: string;
}

export async function unpackMeshopt(file: GltfFile): Promise<void> {
  await MeshoptDecoder.ready;
  for (const [index, view] of (file.json.bufferViews ?? []).entries()) {
    const packed = extensionOf<Packed>(view, MESHOPT);
    if (!packed) continue;
    const { count = 0, byteStride = 0, mode = "", filter } = packed;
    try {
      const bytes = new Uint8Array(count * byteStride);
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, file.span(packed), mode, filter);
      file.views.set(index, bytes);
    } catch (cause) {
      throw new Error(`the meshopt data of bufferViews[${index}] is damaged.`, { cause });
    }
  }
}
