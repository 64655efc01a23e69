import wasmPath from "draco3dgltf/draco_decoder_gltf.wasm" with { type: "file" };
import createDecoder from "draco3dgltf/draco_decoder_gltf_nodejs.js";
import type { LoadContext } from "../model-asset.ts";

let decoder: unknown;

export async function loadDracoDecoder(context: LoadContext): Promise<unknown> {
  decoder ??= await createDecoder({ wasmBinary: await context.readBundled(wasmPath) });
  return decoder;
}
