// Faults that readers forgive, but that a written file should not pass on.
import { type Accessor, type Document, ImageUtils, type Node } from "@gltf-transform/core";

function normalizeWeights(sets: Accessor[]): void {
  const arrays = sets.map((set) => set.getArray());
  if (!arrays.every((array) => array instanceof Float32Array)) return;
  for (let at = 0; at < (arrays[0]?.length ?? 0); at += 4) {
    const parts = arrays.map((array) => array.subarray(at, at + 4));
    const total = parts.reduce((sum, [a, b, c, d]) => sum + a + b + c + d, 0);
    for (const part of total > 0 ? parts : []) part.set(part.map((weight) => weight / total));
  }
}

/** Other readers pose only the joints that are in the scene. */
function bringJointsIntoScene(document: Document): void {
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  const tops = new Set<Node>();
  scene?.traverse((node) => {
    for (let top of node.getSkin()?.listJoints() ?? []) {
      for (let above = top.getParentNode(); above; above = top.getParentNode()) top = above;
      tops.add(top);
    }
  });
  for (const top of tops) {
    let showsMore = false;
    top.traverse((node) => (showsMore ||= node.getMesh() !== null));
    if (!showsMore && !scene.listChildren().includes(top)) scene.addChild(top);
  }
}

export function repairForWriting(document: Document): void {
  const root = document.getRoot();
  bringJointsIntoScene(document);
  for (const scene of root.listScenes()) if (scene.listChildren().length === 0) scene.dispose();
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
