// Loaded only for files that use an extension; the two decoders, only for files that use them.
import type { GLTF, PlatformIO } from "@gltf-transform/core";
import {
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsDispersion,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
  KHRMeshQuantization,
  KHRTextureTransform,
} from "@gltf-transform/extensions";
import type { LoadContext } from "../model-asset.ts";

const SUPPORTED = [
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsDispersion,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsPBRSpecularGlossiness,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
  KHRMeshQuantization,
  KHRTextureTransform,
];

/** The KHR form of meshopt has the EXT form's layout, and the decoder reads both. */
function renameMeshopt(json: GLTF.IGLTF): void {
  const [khr, ext] = ["KHR_meshopt_compression", "EXT_meshopt_compression"];
  const rename = (name: string): string => (name === khr ? ext : name);
  json.extensionsUsed = json.extensionsUsed?.map(rename);
  json.extensionsRequired = json.extensionsRequired?.map(rename);
  for (const { extensions } of [...(json.buffers ?? []), ...(json.bufferViews ?? [])]) {
    if (extensions?.[khr]) extensions[ext] = extensions[khr];
  }
}

export async function enableExtensions(
  io: PlatformIO,
  json: GLTF.IGLTF,
  context: LoadContext,
): Promise<void> {
  renameMeshopt(json);
  const used = json.extensionsUsed ?? [];
  for (const name of new Set([...used, ...(json.extensionsRequired ?? [])])) {
    if (SUPPORTED.some((extension) => extension.EXTENSION_NAME === name)) continue;
    if (json.extensionsRequired?.includes(name)) {
      throw new Error(`it needs the extension ${name}, which is not supported. Export without it.`);
    }
    context.warn(`the extension ${name} is not supported, and was ignored.`);
  }
  io.registerExtensions(SUPPORTED);

  if (used.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    const { loadDracoDecoder } = await import("./draco.ts");
    io.registerDependencies({ "draco3d.decoder": await loadDracoDecoder(context) });
  }
  if (used.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
}
