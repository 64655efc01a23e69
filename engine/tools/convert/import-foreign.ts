// From a file of another format to a glTF document, by way of assimp.
import type { Document, JSONDocument, Node, PlatformIO, Skin } from "@gltf-transform/core";
import { mat4 } from "wgpu-matrix";
import { detailsOf, type Source, toGltf, Unreadable } from "./assimp.ts";
import { addClipFrom, joinAnimations, restoreKeyTimes } from "./foreign-clips.ts";
import { addSmoothNormals, separateSkins } from "./foreign-meshes.ts";
import { embedTextures } from "./foreign-textures.ts";
import { collada } from "./formats/collada.ts";
import { fbx } from "./formats/fbx.ts";
import { type Format, type Input, untaggedClipName } from "./formats/format.ts";
import { md5 } from "./formats/md5.ts";
import { obj } from "./formats/obj.ts";
import { studio } from "./formats/studio.ts";
import { fromDetails } from "./from-details.ts";

const FORMATS: Record<string, Format> = {
  obj,
  dae: collada,
  fbx,
  "3ds": studio,
  md5mesh: md5,
  md5anim: md5,
};

/** What a file that is named like a model often really is. */
const IMPOSTORS: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, "it is a Git LFS pointer, not a model. Run git lfs pull"],
  [/^\s*<(!doctype html|html)/i, "it is a web page, not a model"],
  [/^PK/, "it is a zip archive. Unpack it first"],
];

/** Assimp's extensions hold values out of range, and its extras are the importer's own notes. */
function clean({ json, resources }: JSONDocument): void {
  json.extensionsUsed = json.extensionsUsed?.filter((name) => name === "KHR_materials_unlit");
  json.extensionsRequired = [];
  for (const node of json.nodes ?? []) {
    const components = node.extras?.components;
    node.extras = components ? { components } : undefined;
  }
  for (const [index, image] of (json.images ?? []).entries()) {
    if (image.uri === undefined) continue;
    image.name = image.uri;
    image.uri = `image-${index}`;
    resources[image.uri] = new Uint8Array();
  }
}

async function readScene(source: Source, io: PlatformIO, warn: Input["warn"]): Promise<Document> {
  try {
    const container = await toGltf(source);
    clean(container);
    return await io.readJSON(container);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  const document = fromDetails(await detailsOf(source));
  if (["<morph", "BlendShapeChannel"].some((word) => Buffer.from(source.bytes).includes(word)))
    warn("its morph targets were left out. To keep them, give each clip a name that no node has.");
  return document;
}

/** For a file with only a skeleton, assimp makes up a mesh. */
function removeStandIns(document: Document): void {
  for (const mesh of document.getRoot().listMeshes()) {
    if (mesh.listPrimitives().some((each) => each.getMaterial()?.getName() === "SkeletonMaterial"))
      mesh.dispose();
  }
}

/** A file with no mesh gets a skin for each tree of its joints, as that is how glTF marks them. */
function markJoints(document: Document, names: ReadonlySet<string>): void {
  const root = document.getRoot();
  const isJoint = (node: Node): boolean => names.has(node.getName());
  if (root.listMeshes().length > 0 || !root.listNodes().some(isJoint)) return;
  for (const skin of root.listSkins()) skin.dispose();
  const visit = (node: Node, above: Skin | undefined): void => {
    const skin = isJoint(node)
      ? (above ?? document.createSkin(node.getName())).addJoint(node)
      : above;
    for (const child of node.listChildren()) visit(child, skin);
  };
  for (const top of root.listScenes()[0].listChildren()) visit(top, undefined);
}

/** A clip with no name of its own takes the file's. Where each node has an animation, it has the first's. */
function nameClips(document: Document, stem: string, isByNode = false): void {
  const root = document.getRoot();
  const nodeNames = new Set(root.listNodes().map((node) => node.getName()));
  for (const animation of root.listAnimations()) {
    const name = untaggedClipName(animation.getName());
    const isMadeUp = /^(anim(ation)?(_\d+)?|combinedAnim.*|3DSMasterAnim|)$/.test(name);
    animation.setName(isMadeUp || (isByNode && nodeNames.has(name)) ? stem : name);
  }
}

function correct(document: Document, root: Node, correction: number[]): void {
  const isMoved = document
    .getRoot()
    .listAnimations()
    .some((each) => each.listChannels().some((channel) => channel.getTargetNode() === root));
  const holder = isMoved ? document.createNode("Root") : root;
  holder.setMatrix([...mat4.multiply(correction, holder.getMatrix())] as never);
  if (isMoved) document.getRoot().listScenes()[0].addChild(holder.addChild(root));
}

export async function importForeign(input: Input & { io: PlatformIO }): Promise<Document> {
  const { path, io, warn } = input;
  const stem = path.replace(/^.*[\\/]|\.[^.]*$/g, "");
  const format = FORMATS[path.replace(/^.*\./, "").toLowerCase()];
  const impostor = IMPOSTORS.find(([pattern]) =>
    pattern.test(new TextDecoder().decode(input.bytes.subarray(0, 64))),
  );
  if (impostor) throw new Error(impostor[1]);
  const read = (source: Source): Promise<Document> =>
    readScene(source, io, warn).catch((error) => {
      const fault = `its ${format.title} data is damaged, holds nothing, or uses what the importer lacks`;
      throw error instanceof Unreadable ? new Error(fault) : error;
    });

  const {
    source,
    clips = [],
    joints,
    isSmooth,
    joinsAnimations,
    correction,
  } = format.prepare(input);
  const document = await read(source);
  const [root] = document.getRoot().listScenes()[0].listChildren();
  removeStandIns(document);
  if (joints) markJoints(document, joints);
  await restoreKeyTimes(document, () => detailsOf(source));
  await separateSkins(document, root, () => detailsOf(source));
  if (joinsAnimations) joinAnimations(document);
  nameClips(document, stem, joinsAnimations);
  for (const clip of clips) {
    await read(clip.source).then(
      (other) => addClipFrom(document, other, clip),
      () => warn(`its clip "${clip.name}" is damaged, and was left out.`),
    );
  }
  if (isSmooth) addSmoothNormals(document);
  if (correction) correct(document, root, correction);
  if (/^<.*>$|^model\.obj$/.test(root.getName())) root.setName(stem);
  await embedTextures(document, input);
  return document;
}
