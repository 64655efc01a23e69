// Loaded only for files that use it.
import type { GLTF } from "@gltf-transform/core";
import wasmPath from "draco3dgltf/draco_decoder_gltf.wasm" with { type: "file" };
import createDecoder, { type Draco } from "draco3dgltf/draco_decoder_gltf_nodejs.js";
import type { FileContext } from "../model-asset.ts";
import { DRACO, extensionOf, type GltfFile } from "./gltf-file.ts";
import { ARRAY_TYPES, type ComponentArray } from "./layout.ts";

const DATA_TYPES = {
  5120: "DT_INT8",
  5121: "DT_UINT8",
  5122: "DT_INT16",
  5123: "DT_UINT16",
  5125: "DT_UINT32",
  5126: "DT_FLOAT32",
} as const;

let loaded: Draco | undefined;

export async function loadDracoDecoder(context: FileContext): Promise<Draco> {
  loaded ??= await createDecoder({ wasmBinary: await context.readBundled(wasmPath) });
  return loaded;
}

function unpackPrimitive(draco: Draco, file: GltfFile, primitive: GLTF.IMeshPrimitive): void {
  const packed = extensionOf<{ bufferView: number; attributes: Record<string, number> }>(
    primitive,
    DRACO,
  );
  if (!packed) return;
  const bytes = file.view(packed.bufferView ?? -1);
  const [decoder, buffer, mesh] = [
    new draco.Decoder(),
    new draco.DecoderBuffer(),
    new draco.Mesh(),
  ];
  const copyOut = (
    values: ComponentArray,
    write: (size: number, address: number) => boolean,
  ): ComponentArray => {
    const address = draco._malloc(values.byteLength);
    const isWritten = write(values.byteLength, address);
    new Uint8Array(values.buffer).set(draco.HEAPU8.subarray(address, address + values.byteLength));
    draco._free(address);
    if (!isWritten) throw new Error("its Draco data is damaged.");
    return values;
  };
  try {
    buffer.Init(bytes, bytes.length);
    if (!decoder.DecodeBufferToMesh(buffer, mesh).ok())
      throw new Error("its Draco data is damaged.");
    for (const [semantic, id] of Object.entries(packed.attributes ?? {})) {
      const accessor = file.json.accessors?.[primitive.attributes?.[semantic]];
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      if (!accessor || !attribute.ptr) throw new Error(`its Draco data has no ${semantic}.`);
      const values = new ARRAY_TYPES[accessor.componentType](
        mesh.num_points() * attribute.num_components(),
      );
      const type = draco[DATA_TYPES[accessor.componentType as keyof typeof DATA_TYPES]];
      copyOut(values, (size, address) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, size, address),
      );
      file.arrays.set(primitive.attributes[semantic], values);
    }
    const indices = copyOut(new Uint32Array(mesh.num_faces() * 3), (size, address) =>
      decoder.GetTrianglesUInt32Array(mesh, size, address),
    );
    // The triangles always come as an accessor of their own.
    primitive.indices =
      (file.json.accessors?.push({ componentType: 5125, type: "SCALAR", count: indices.length }) ??
        1) - 1;
    file.arrays.set(primitive.indices, indices);
  } finally {
    for (const each of [decoder, buffer, mesh]) draco.destroy(each);
  }
}

export async function unpackDraco(file: GltfFile, context: FileContext): Promise<void> {
  const draco = await loadDracoDecoder(context);
  for (const { primitives = [] } of file.json.meshes ?? []) {
    for (const primitive of primitives) unpackPrimitive(draco, file, primitive);
  }
}
