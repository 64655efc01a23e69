import { type Animation, Document, type Node, type PlatformIO, WebIO } from "@gltf-transform/core";
import type { Clip, Track } from "../clip.ts";
import type { FileContext, ModelAsset } from "../model-asset.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS, type Skeleton } from "../skeleton.ts";
import { readDocument } from "./read-document.ts";
import { repairForWriting } from "./repair.ts";

const PATHS = {
  position: "translation",
  rotation: "rotation",
  scale: "scale",
  weights: "weights",
} as const;
const INTERPOLATIONS = { step: "STEP", linear: "LINEAR", cubic: "CUBICSPLINE" } as const;

const TYPES = { position: "VEC3", rotation: "VEC4", scale: "VEC3", weights: "SCALAR" } as const;

/** A track for which `nodeOf` finds no node is left out. */
function addAnimation(
  document: Document,
  nodeOf: (track: Track) => Node | undefined,
  clip: Clip,
): void {
  const tracks = clip.tracks.filter(nodeOf);
  if (tracks.length === 0) return;
  const animation = document.createAnimation(clip.name);
  const timelines = new Set(tracks.map(({ times }) => times));
  const inputs = new Map(
    Array.from(timelines, (times) => [times, document.createAccessor().setArray(times.slice())]),
  );
  for (const track of tracks) {
    const { property, interpolation, times, values } = track;
    const output = document.createAccessor().setType(TYPES[property]).setArray(values.slice());
    const sampler = document
      .createAnimationSampler()
      .setInput(inputs.get(times) ?? null)
      .setOutput(output)
      .setInterpolation(INTERPOLATIONS[interpolation]);
    const channel = document
      .createAnimationChannel()
      .setTargetNode(nodeOf(track) ?? null)
      .setTargetPath(PATHS[property])
      .setSampler(sampler);
    animation.addSampler(sampler).addChannel(channel);
  }
}

/** `nodes` is by skeleton row. */
function writeLimits({ names, limits = {} }: Skeleton, nodes: readonly Node[]): void {
  for (const [row, node] of nodes.entries()) {
    const { limits: _, ...others } = node.getExtras();
    node.setExtras(
      Object.hasOwn(limits, names[row]) ? { ...others, limits: limits[names[row]] } : others,
    );
  }
}

export function writeBinary(document: Document, io: PlatformIO): Promise<Uint8Array> {
  const root = document.getRoot();
  const buffers = root.listBuffers();
  if (root.listAccessors().length > 0) {
    const only = document.createBuffer();
    for (const accessor of root.listAccessors()) accessor.setBuffer(only);
  }
  for (const buffer of buffers) buffer.dispose();
  return io.writeBinary(document);
}

/** A GLB of a skeleton and its clips, with no mesh. */
export function writeMotionGlb(skeleton: Skeleton, clips: readonly Clip[]): Promise<Uint8Array> {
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
  writeLimits(skeleton, nodes);
  const nodeOf = ({ property, target }: Track) =>
    property === "weights" ? undefined : nodes[target];
  for (const clip of clips) addAnimation(document, nodeOf, clip);
  return writeBinary(document, new WebIO());
}

export function removeAnimation(animation: Animation): void {
  const accessors = animation.listSamplers().flatMap((each) => [each.getInput(), each.getOutput()]);
  for (const part of [...animation.listChannels(), ...animation.listSamplers()]) part.dispose();
  animation.dispose();
  // The root is a parent of every accessor.
  for (const accessor of accessors) if (accessor?.listParents().length === 1) accessor.dispose();
}

/** The glTF file that `model` was loaded from, as one GLB with `clips` in place of its own. */
export async function writeGlbWithClips(
  bytes: Uint8Array,
  context: FileContext,
  model: ModelAsset,
  clips: readonly Clip[],
): Promise<Uint8Array> {
  const { ALL_EXTENSIONS } = await import("@gltf-transform/extensions");
  const io = new WebIO().registerExtensions(ALL_EXTENSIONS);
  const { document, file } = await readDocument(bytes, context, io);
  const root = document.getRoot();
  repairForWriting(document);
  const [nodes, shown] = [root.listNodes(), file.sceneNodes()];
  const nodeOf = ({ property, target }: Track): Node | undefined =>
    property === "weights"
      ? nodes[shown[model.nodes.findIndex(({ firstMorph }) => firstMorph === target)]]
      : nodes[model.skeleton.nodes?.[target] ?? -1];
  const extras = new Map(root.listAnimations().map((each) => [each.getName(), each.getExtras()]));
  writeLimits(
    model.skeleton,
    (model.skeleton.nodes ?? []).map((index) => nodes[index]),
  );
  for (const animation of root.listAnimations()) removeAnimation(animation);
  for (const clip of clips) addAnimation(document, nodeOf, clip);
  for (const each of root.listAnimations()) each.setExtras(extras.get(each.getName()) ?? {});
  return writeBinary(document, io);
}
