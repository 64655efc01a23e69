// Makes a document valid glTF, whatever its exporter did.
import type {
  Accessor,
  AnimationChannel,
  AnimationSampler,
  Document,
  Material,
  Primitive,
} from "@gltf-transform/core";
import { repairForWriting } from "../../assets/gltf/repair.ts";
import { clamp } from "../../math/scalar.ts";
import { readFloats } from "./accessors.ts";
import { setKeys, trackOf } from "./foreign-clips.ts";
import { normalsOf, primitivesOf } from "./foreign-meshes.ts";
import { repairSkins } from "./repair-skins.ts";

type Warn = (message: string) => void;

const floatsOf = (accessor: Accessor | null): Float32Array | undefined => {
  const array = accessor?.getArray();
  return array instanceof Float32Array ? array : undefined;
};

/** Scales the first `width` of every `stride` numbers to unit length. One of no length gets `fallback`. */
function normalize(
  values: Float32Array,
  width: number,
  stride: number,
  fallback: (at: number) => ArrayLike<number>,
): void {
  for (let at = 0; at < values.length; at += stride) {
    const length = Math.hypot(...values.subarray(at, at + width));
    if (!(length > 1e-12)) values.set(fallback(at), at);
    else if (Math.abs(length - 1) > 1e-6)
      for (let part = at; part < at + width; part++) values[part] /= length;
  }
}

function repairPrimitive(document: Document, primitive: Primitive, warn: Warn): void {
  const count = primitive.getAttribute("POSITION")?.getCount() ?? 0;
  for (const accessor of [primitive, ...primitive.listTargets()].flatMap((each) =>
    each.listAttributes(),
  )) {
    const floats = floatsOf(accessor);
    if (!floats || floats.every(Number.isFinite)) continue;
    if (accessor === primitive.getAttribute("POSITION"))
      warn("some positions were not numbers, and are now 0.");
    floats.set(floats.map((value) => (Number.isFinite(value) ? value : 0)));
  }
  let smooth: Float32Array | undefined;
  const normals = floatsOf(primitive.getAttribute("NORMAL"));
  if (normals) {
    normalize(normals, 3, 3, (at) => {
      smooth ??= normalsOf(primitive);
      return smooth.subarray(at, at + 3);
    });
  }
  const tangents = primitive.getAttribute("TANGENT");
  if (tangents && (tangents.getType() !== "VEC4" || !normals))
    primitive.setAttribute("TANGENT", null);
  else if (floatsOf(tangents))
    normalize(floatsOf(tangents) as Float32Array, 3, 4, () => [1, 0, 0, 1]);

  for (const semantic of primitive.listSemantics()) {
    const accessor = primitive.getAttribute(semantic) as Accessor;
    if (semantic.startsWith("COLOR_"))
      floatsOf(accessor)?.set(readFloats(accessor).map((level) => clamp(level, 0, 1)));
    if (semantic.startsWith("TEXCOORD_") && accessor.getType() === "VEC3") {
      const flat = readFloats(accessor).filter((_, at) => at % 3 < 2);
      primitive.setAttribute(semantic, document.createAccessor().setType("VEC2").setArray(flat));
    }
  }
  for (let set = 0; set < uvSetsOf(primitive.getMaterial()); set++) {
    if (primitive.getAttribute(`TEXCOORD_${set}`)) continue;
    const first = primitive.getAttribute("TEXCOORD_0");
    primitive.setAttribute(
      `TEXCOORD_${set}`,
      first ??
        document
          .createAccessor()
          .setType("VEC2")
          .setArray(new Float32Array(count * 2)),
    );
  }
}

/** How many sets of UVs its textures need. */
function uvSetsOf(material: Material | null): number {
  const infos = [
    material?.getBaseColorTextureInfo(),
    material?.getNormalTextureInfo(),
    material?.getEmissiveTextureInfo(),
    material?.getOcclusionTextureInfo(),
    material?.getMetallicRoughnessTextureInfo(),
  ];
  return Math.min(8, Math.max(0, ...infos.map((info) => (info ? info.getTexCoord() + 1 : 0))));
}

function repairMaterial(material: Material): void {
  const unit = (value: number): number => clamp(value || 0, 0, 1);
  material.setBaseColorFactor(material.getBaseColorFactor().map(unit) as never);
  material.setEmissiveFactor(material.getEmissiveFactor().map(unit) as never);
  material
    .setRoughnessFactor(unit(material.getRoughnessFactor()))
    .setMetallicFactor(unit(material.getMetallicFactor()));
}

/** Keeps the keys that are numbers and come in order. False if none is left. */
function repairKeys(document: Document, channel: AnimationChannel, shift: number): boolean {
  const track = trackOf(channel);
  const width = track.values.length / track.times.length;
  if (!track.property || !Number.isInteger(width) || width === 0) return false;
  const [times, values]: number[][] = [[], []];
  for (const [key, original] of track.times.entries()) {
    const [time, value] = [
      Math.fround(original + shift),
      track.values.subarray(key * width, (key + 1) * width),
    ];
    if (!(time > (times.at(-1) ?? -1) && time < Infinity && value.every(Number.isFinite))) continue;
    times.push(time);
    values.push(...value);
  }
  const mended = { ...track, times: Float32Array.from(times), values: Float32Array.from(values) };
  if (track.property === "rotation" && track.interpolation !== "cubic")
    normalize(mended.values, 4, 4, () => [0, 0, 0, 1]);
  const isSame =
    shift === 0 &&
    times.length === track.times.length &&
    mended.values.every((value, at) => value === track.values[at]);
  if (!isSame && times.length > 0)
    setKeys(document, channel.getSampler() as AnimationSampler, mended);
  return times.length > 0;
}

function repairAnimations(document: Document): void {
  for (const animation of document.getRoot().listAnimations()) {
    const channels = animation
      .listChannels()
      .filter((each) => each.getSampler() && each.getTargetNode());
    const start = channels.reduce((least, each) => Math.min(least, trackOf(each).times[0] || 0), 0);
    const kept: AnimationChannel[] = [];
    for (const channel of channels) {
      const [node, path] = [channel.getTargetNode(), channel.getTargetPath()];
      const isRepeat = kept.some(
        (other) => other.getTargetNode() === node && other.getTargetPath() === path,
      );
      const canMorph =
        path !== "weights" || node?.getMesh()?.listPrimitives()[0]?.listTargets().length;
      if (!isRepeat && canMorph && repairKeys(document, channel, 0 - start)) kept.push(channel);
    }
    for (const channel of animation.listChannels()) if (!kept.includes(channel)) channel.dispose();
    for (const sampler of animation.listSamplers())
      if (!kept.some((each) => each.getSampler() === sampler)) sampler.dispose();
    if (kept.length === 0) animation.dispose();
  }
}

export function removeUnused(document: Document): void {
  const root = document.getRoot();
  for (const each of [...root.listAccessors(), ...root.listTextures()]) {
    if (each.listParents().every((parent) => parent === root)) each.dispose();
  }
}

export function repair(document: Document, warn: Warn): void {
  const root = document.getRoot();
  repairForWriting(document);
  for (const primitive of primitivesOf(document)) {
    const corners = primitive.getIndices() ?? primitive.getAttribute("POSITION");
    if (corners?.getCount() && primitive.getAttribute("POSITION"))
      repairPrimitive(document, primitive, warn);
    else primitive.dispose();
  }
  for (const mesh of root.listMeshes()) if (mesh.listPrimitives().length === 0) mesh.dispose();
  for (const material of root.listMaterials()) repairMaterial(material);
  for (const node of root.listNodes()) {
    const rotation = Float32Array.from(node.getRotation(), (part) => part || 0);
    normalize(rotation, 4, 4, () => [0, 0, 0, 1]);
    node.setRotation([...rotation] as never);
    node.setTranslation(
      node.getTranslation().map((part) => (Number.isFinite(part) ? part : 0)) as never,
    );
    node.setScale(node.getScale().map((part) => (Number.isFinite(part) ? part : 1)) as never);
  }
  repairSkins(document);
  repairAnimations(document);
  removeUnused(document);
  if (root.listMeshes().length + root.listAnimations().length + root.listSkins().length === 0)
    warn("it has no mesh, no skeleton and no clip.");
}
