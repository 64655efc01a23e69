import type {
  Accessor,
  AnimationSampler,
  Document,
  PlatformIO,
  Primitive,
  TypedArray,
} from "@gltf-transform/core";
import { EXTMeshoptCompression } from "@gltf-transform/extensions";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { reduceKeys } from "../../animation/edit-clip.ts";
import { setKeys, trackOf } from "./foreign-clips.ts";
import { primitivesOf } from "./foreign-meshes.ts";
import { removeUnused } from "./repair.ts";

const TRIANGLES = 4;
/** How far a key may be off, in metres and in radians. */
const TOLERANCE = { distance: 0.0002, angle: 0.001 };

/** Makes one of the vertices that are alike, and orders them for the GPU's cache. */
function weld(document: Document, primitive: Primitive): void {
  const holders = [primitive, ...primitive.listTargets()];
  const accessors = holders.flatMap((each) => each.listAttributes());
  const partOf = (accessor: Accessor, vertex: number): TypedArray => {
    const size = accessor.getElementSize();
    return (accessor.getArray() as TypedArray).subarray(vertex * size, (vertex + 1) * size);
  };
  const firstLike = new Map<string, number>();
  const twins = Uint32Array.from({ length: accessors[0].getCount() }, (_, vertex) => {
    const key = accessors.map((accessor) => partOf(accessor, vertex).join()).join();
    if (!firstLike.has(key)) firstLike.set(key, vertex);
    return firstLike.get(key) as number;
  });
  const indices = Uint32Array.from(
    primitive.getIndices()?.getArray() ?? twins,
    (vertex) => twins[vertex],
  );
  const [newPlaces, count] = MeshoptEncoder.reorderMesh(indices, true, true);

  for (const holder of holders) {
    for (const semantic of holder.listSemantics()) {
      const old = holder.getAttribute(semantic) as Accessor;
      const size = old.getElementSize();
      const array = (old.getArray() as TypedArray).slice(0, count * size);
      for (const [vertex, place] of newPlaces.entries()) {
        if (place < count) array.set(partOf(old, vertex), place * size);
      }
      holder.setAttribute(semantic, old.clone().setSparse(false).setArray(array));
    }
  }
  primitive.setIndices(
    document.createAccessor().setArray(count < 2 ** 16 ? Uint16Array.from(indices) : indices),
  );
}

export async function optimize(document: Document, io: PlatformIO): Promise<void> {
  await MeshoptEncoder.ready;
  for (const primitive of primitivesOf(document)) {
    if (primitive.getMode() === TRIANGLES) weld(document, primitive);
  }
  for (const channel of document
    .getRoot()
    .listAnimations()
    .flatMap((each) => each.listChannels())) {
    const track = trackOf(channel);
    const above = channel.getTargetNode()?.getParentNode()?.getWorldScale() ?? [1];
    const metresPerUnit = track.property === "position" ? Math.max(...above.map(Math.abs)) || 1 : 1;
    const clip = { name: "", duration: track.times.at(-1) ?? 0, tracks: [track] };
    const [reduced] = reduceKeys(clip, {
      ...TOLERANCE,
      distance: TOLERANCE.distance / metresPerUnit,
    }).tracks;
    setKeys(document, channel.getSampler() as AnimationSampler, reduced);
  }
  removeUnused(document);
  io.registerDependencies({ "meshopt.encoder": MeshoptEncoder });
  // This method packs numbers as they are, and loses nothing.
  const method = EXTMeshoptCompression.EncoderMethod.QUANTIZE;
  document.createExtension(EXTMeshoptCompression).setRequired(true).setEncoderOptions({ method });
}
