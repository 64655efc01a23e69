// Faults that readers forgive, but that a written file should not pass on.
import { type Accessor, type Document, ImageUtils } from "@gltf-transform/core";

function normalizeWeights(sets: Accessor[]): void {
  const arrays = sets.map((set) => set.getArray());
  if (!arrays.every((array) => array instanceof Float32Array)) return;
  for (let at = 0; at < (arrays[0]?.length ?? 0); at += 4) {
    const parts = arrays.map((array) => array.subarray(at, at + 4));
    const total = parts.reduce((sum, [a, b, c, d]) => sum + a + b + c + d, 0);
    for (const part of total > 0 ? parts : []) part.set(part.map((weight) => weight / total));
  }
}

export function repairForWriting(document: Document): void {
  const root = document.getRoot();
  for (const texture of root.listTextures()) {
    const image = texture.getImage();
    if (image?.length) texture.setMimeType(ImageUtils.getMimeType(image) ?? texture.getMimeType());
    else texture.dispose();
  }
  for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives())) {
    const semantics = primitive.listSemantics();
    normalizeWeights(
      primitive.listAttributes().filter((_, at) => semantics[at].startsWith("WEIGHTS_")),
    );
  }
}
