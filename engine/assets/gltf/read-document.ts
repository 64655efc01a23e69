// A file as glTF Transform's document, for writing it again.
import { type Document, Logger, type PlatformIO } from "@gltf-transform/core";
import { messageOf } from "../../ecs/messages.ts";
import type { FileContext } from "../model-asset.ts";
import { DRACO, GltfFile, MESHOPT, readChecked } from "./gltf-file.ts";

/** Compressed data is unpacked. Extensions that would be lost are warned of. */
export async function readDocument(
  bytes: Uint8Array,
  context: FileContext,
  io: PlatformIO,
): Promise<{ document: Document; file: GltfFile }> {
  const container = await readChecked(bytes, context);
  const used = container.json.extensionsUsed ?? [];
  io.setLogger(new Logger(Logger.Verbosity.SILENT));
  if (used.includes(DRACO)) {
    io.registerDependencies({
      "draco3d.decoder": await (await import("./draco.ts")).loadDracoDecoder(context),
    });
  }
  if (used.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
  }
  const document = await io.readJSON(container).catch((error) => {
    throw new Error(`its contents are damaged (${messageOf(error)}).`, { cause: error });
  });
  const kept = document.getRoot().listExtensionsUsed();
  for (const name of used) {
    if (!kept.some(({ extensionName }) => extensionName === name))
      context.warn(`the extension ${name} is missing from the written file.`);
  }
  for (const extension of kept)
    if ([DRACO, MESHOPT].includes(extension.extensionName)) extension.dispose();
  return { document, file: new GltfFile(container) };
}
