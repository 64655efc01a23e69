import { Document, type Node, type PlatformIO, WebIO } from "@gltf-transform/core";
import type { Clip } from "../../animation/clip.ts";
import type { Motion } from "../../animation/sample-clip.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS, type Skeleton } from "../../animation/skeleton.ts";
import type { LoadContext } from "../model-asset.ts";
import { readGltf } from "./load-gltf.ts";
import { repairForWriting } from "./repair.ts";

const PATHS = { position: "translation", rotation: "rotation", scale: "scale" } as const;
const INTERPOLATIONS = { step: "STEP", linear: "LINEAR", cubic: "CUBICSPLINE" } as const;
/** They are decoded on reading, and there is no encoder to put them back. */
const COMPRESSIONS = /draco|meshopt/;

/** `nodes` is by skeleton row. Morph tracks belong to meshes, and are left out. */
function addAnimation(document: Document, nodes: readonly Node[], clip: Clip): void {
  const tracks = clip.tracks.filter(({ property }) => property !== "weights");
  if (tracks.length === 0) return;
  const animation = document.createAnimation(clip.name);
  const timelines = new Set(tracks.map(({ times }) => times));
  const inputs = new Map(
    Array.from(timelines, (times) => [times, document.createAccessor().setArray(times.slice())]),
  );
  for (const { target, property, interpolation, times, values } of tracks) {
    const output = document
      .createAccessor()
      .setType(property === "rotation" ? "VEC4" : "VEC3")
      .setArray(values.slice());
    const sampler = document
      .createAnimationSampler()
      .setInput(inputs.get(times) ?? null)
      .setOutput(output)
      .setInterpolation(INTERPOLATIONS[interpolation]);
    const channel = document
      .createAnimationChannel()
      .setTargetNode(nodes[target])
      .setTargetPath(PATHS[property as keyof typeof PATHS])
      .setSampler(sampler);
    animation.addSampler(sampler).addChannel(channel);
  }
}

function writeBinary(document: Document, io: PlatformIO): Promise<Uint8Array> {
  const root = document.getRoot();
  const buffers = root.listBuffers();
  if (root.listAccessors().length > 0) {
    const only = document.createBuffer();
    for (const accessor of root.listAccessors()) accessor.setBuffer(only);
  }
  for (const buffer of buffers) buffer.dispose();
  return io.writeBinary(document);
}

/** A GLB of a skeleton and its clip, with no mesh. */
export function writeMotionGlb({ skeleton, clip }: Motion): Promise<Uint8Array> {
  const document = new Document();
  const scene = document.createScene();
  document.getRoot().setDefaultScene(scene);
  const nodes = skeleton.names.map((name, row) => {
    const read = (offset: number): [number, number, number, number] => {
      const [x, y, z, w] = skeleton.restPose.subarray(row * POSE_FLOATS_PER_JOINT + offset);
      return [x, y, z, w];
    };
    const [x, y, z] = read(POSE_OFFSETS.position);
    const [width, height, depth] = read(POSE_OFFSETS.scale);
    return document
      .createNode(name)
      .setTranslation([x, y, z])
      .setRotation(read(POSE_OFFSETS.rotation))
      .setScale([width, height, depth]);
  });
  for (const [row, node] of nodes.entries()) (nodes[skeleton.parents[row]] ?? scene).addChild(node);

  // A skin is what marks nodes as joints. It must have a single root.
  for (const root of scene.listChildren()) {
    const skin = document.createSkin(root.getName());
    root.traverse((node) => skin.addJoint(node));
  }
  addAnimation(document, nodes, clip);
  return writeBinary(document, new WebIO());
}

/** The glTF file that `skeleton` was loaded from, as one GLB with `clip` as its last clip. */
export async function writeGlbWithClip(
  file: Uint8Array,
  context: LoadContext,
  skeleton: Skeleton,
  clip: Clip,
): Promise<Uint8Array> {
  const { ALL_EXTENSIONS } = await import("@gltf-transform/extensions");
  const io = new WebIO().registerExtensions(ALL_EXTENSIONS);
  const { document, json } = await readGltf(file, context, io);
  const root = document.getRoot();
  const kept = root.listExtensionsUsed().map(({ extensionName }) => extensionName);
  for (const name of json.extensionsUsed ?? []) {
    if (!kept.includes(name))
      context.warn(`the extension ${name} is missing from the written file.`);
  }
  for (const extension of root.listExtensionsUsed()) {
    if (COMPRESSIONS.test(extension.extensionName)) extension.dispose();
  }
  repairForWriting(document);
  const nodes = root.listNodes();
  addAnimation(
    document,
    (skeleton.nodes ?? []).map((index) => nodes[index]),
    clip,
  );
  return writeBinary(document, io);
}
