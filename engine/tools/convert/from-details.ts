// Assimp's glTF writer refuses some files that it has read well. Its dump has the same scene.
import { Document, type Material, type Node, type Skin, type Texture } from "@gltf-transform/core";
import { mat4 } from "wgpu-matrix";
import { roundUp } from "../../math/scalar.ts";
import type { DetailMesh, DetailNode, Details } from "./assimp.ts";
import { KEY_LISTS, setKeys, trackOf, USUAL_FRAME_RATE } from "./foreign-clips.ts";

/** Assimp's numbers for what a texture is for. */
const SLOTS = { diffuse: 1, emissive: 4, normals: 6 };
/** glTF's modes for points, lines and triangles, by their count of corners. */
const MODES = { 1: 0, 2: 1, 3: 4 } as const;

const byColumns = (rows: number[]): number[] => [...mat4.transpose(rows)];

function addMaterials(document: Document, { materials = [], textures = [] }: Details): Material[] {
  const known = new Map<string, Texture>();
  const textureOf = (name: string | undefined): Texture | null => {
    if (!name) return null;
    const embedded = textures[Number(/^\*(\d+)$/.exec(name)?.[1])]?.data;
    const texture = known.get(name) ?? document.createTexture(name);
    if (typeof embedded === "string") texture.setImage(Buffer.from(embedded, "base64"));
    known.set(name, texture);
    return texture;
  };
  return materials.map(({ properties }) => {
    const read = <Value>(key: string, semantic = 0): Value | undefined =>
      properties.find((each) => each.key === key && each.semantic === semantic)?.value as Value;
    const [red, green, blue, alpha = 1] = read<number[]>("$clr.diffuse") ?? [1, 1, 1];
    const opacity = read<number>("$mat.opacity") ?? alpha;
    const shininess = read<number>("$mat.shininess") ?? 0;
    return document
      .createMaterial(read("?mat.name"))
      .setBaseColorFactor([red, green, blue, opacity])
      .setAlphaMode(opacity < 1 ? "BLEND" : "OPAQUE")
      .setEmissiveFactor((read<number[]>("$clr.emissive")?.slice(0, 3) ?? [0, 0, 0]) as never)
      .setMetallicFactor(0)
      .setRoughnessFactor(read("$mat.roughnessFactor") ?? 1 - Math.sqrt(shininess / 1000))
      .setDoubleSided(read("$mat.twosided") === 1)
      .setBaseColorTexture(textureOf(read("$tex.file", SLOTS.diffuse)))
      .setEmissiveTexture(textureOf(read("$tex.file", SLOTS.emissive)))
      .setNormalTexture(textureOf(read("$tex.file", SLOTS.normals)));
  });
}

/** By glTF's names. `joints` lists the names of the skin's joints. */
function attributesOf(mesh: DetailMesh, joints: string[]): Map<string, number[]> {
  const attributes = new Map([["POSITION", mesh.vertices]]);
  if (mesh.normals) attributes.set("NORMAL", mesh.normals);
  if (mesh.colors?.[0]) attributes.set("COLOR_0", mesh.colors[0]);
  const vertices = [...Array(mesh.vertices.length / 3).keys()];
  for (const [set, values] of (mesh.texturecoords ?? []).entries()) {
    const width = values.length / vertices.length;
    const flipped = vertices.flatMap((at) => [values[at * width], 1 - values[at * width + 1]]);
    attributes.set(`TEXCOORD_${set}`, flipped);
  }

  const influences = vertices.map((): [joint: number, weight: number][] => []);
  for (const { name, weights = [] } of mesh.bones ?? []) {
    const joint = joints.indexOf(name);
    for (const [vertex, weight] of weights)
      if (joint >= 0) influences[vertex].push([joint, weight]);
  }
  const most = influences.reduce((count, { length }) => Math.max(count, length), 0);
  for (let first = 0; first < roundUp(most, 4); first += 4) {
    for (const [part, name] of ["JOINTS", "WEIGHTS"].entries()) {
      const values = influences.flatMap((own) =>
        [0, 1, 2, 3].map((slot) => own[first + slot]?.[part] ?? 0),
      );
      attributes.set(`${name}_${first / 4}`, values);
    }
  }
  return attributes;
}

function skinOf(document: Document, meshes: DetailMesh[], nodes: Map<string, Node>): Skin | null {
  const bones = meshes.flatMap((mesh) => mesh.bones ?? []).filter(({ name }) => nodes.has(name));
  const binds = new Map(bones.map(({ name, offsetmatrix }) => [name, byColumns(offsetmatrix)]));
  if (binds.size === 0) return null;
  const matrices = Float32Array.from([...binds.values()].flat());
  const skin = document.createSkin();
  for (const name of binds.keys()) skin.addJoint(nodes.get(name) as Node);
  return skin.setInverseBindMatrices(document.createAccessor().setType("MAT4").setArray(matrices));
}

function addMesh(document: Document, node: Node, parts: DetailMesh[], materials: Material[]): void {
  const joints = (node.getSkin()?.listJoints() ?? []).map((joint) => joint.getName());
  const mesh = document.createMesh(parts[0].name);
  for (const part of parts) {
    const corners = Math.min(part.faces[0]?.length ?? 3, 3) as keyof typeof MODES;
    const indices = Uint32Array.from(part.faces.filter(({ length }) => length === corners).flat());
    const primitive = document
      .createPrimitive()
      .setMode(MODES[corners])
      .setMaterial(materials[part.materialindex] ?? null)
      .setIndices(document.createAccessor().setArray(indices));
    for (const [semantic, values] of attributesOf(part, joints)) {
      const width = (values.length * 3) / part.vertices.length;
      const array = semantic.startsWith("JOINTS")
        ? new Uint16Array(values)
        : new Float32Array(values);
      const accessor = document.createAccessor().setType(`VEC${width}` as "VEC3");
      primitive.setAttribute(semantic, accessor.setArray(array));
    }
    mesh.addPrimitive(primitive);
  }
  node.setMesh(mesh);
}

function addAnimations(document: Document, details: Details, nodes: Map<string, Node>): void {
  for (const { name, tickspersecond, channels = [] } of details.animations ?? []) {
    const animation = document.createAnimation(name);
    for (const original of channels) {
      for (const path of ["translation", "rotation", "scale"] as const) {
        const [keys, node] = [original[KEY_LISTS[path]] ?? [], nodes.get(original.name)];
        if (keys.length === 0 || !node) continue;
        const sampler = document.createAnimationSampler();
        const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path);
        animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
        const times = Float32Array.from(
          keys,
          ([tick]) => tick / (tickspersecond || USUAL_FRAME_RATE),
        );
        // Assimp puts a quaternion's w first.
        const values = Float32Array.from(
          keys.flatMap(([, value]) =>
            path === "rotation" ? [...value.slice(1), value[0]] : value,
          ),
        );
        setKeys(document, sampler, { ...trackOf(channel), times, values });
      }
    }
  }
}

/** The document that the writer would have made, but for morph targets, which the dump lacks. */
export function fromDetails(details: Details): Document {
  const document = new Document();
  const made = new Map<DetailNode, Node>();
  const addNode = (detail: DetailNode): Node => {
    const node = document.createNode(detail.name);
    made.set(detail, node.setMatrix(byColumns(detail.transformation) as never));
    for (const child of detail.children ?? []) node.addChild(addNode(child));
    return node;
  };
  document.getRoot().setDefaultScene(document.createScene().addChild(addNode(details.rootnode)));

  // Of nodes that share a name, assimp means the first.
  const nodes = new Map([...made.values()].reverse().map((node) => [node.getName(), node]));
  const materials = addMaterials(document, details);
  for (const [{ meshes = [] }, node] of made) {
    const parts = meshes.flatMap((index) => details.meshes?.[index] ?? []);
    if (parts.length === 0) continue;
    addMesh(document, node.setSkin(skinOf(document, parts, nodes)), parts, materials);
  }
  addAnimations(document, details, nodes);
  return document;
}
