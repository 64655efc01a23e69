// Writes a Builder's work as a GLB file. Its textures are PNG files beside it.

import { type Accessor, Document, type GLTF, type Node, NodeIO } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRMaterialsUnlit } from "@gltf-transform/extensions";
import { MeshoptEncoder } from "meshoptimizer";
import { mat4, type Quat, type Vec3, vec3 } from "minamo";
import type { Builder, Finish, Part } from "./builder.ts";

/** At rest, in the model's space, and not turned. */
export interface Joint {
  name: string;
  parent?: string;
  position: Vec3;
}

export interface Pose {
  rotations: Record<string, ArrayLike<number>>;
  /** Of the first joint, from its rest. */
  shift?: Vec3;
}

export interface Motion {
  name: string;
  duration: number;
  /** `share` runs from 0 to 1. */
  poseAt(share: number): Pose;
}

export interface Rig {
  joints: Joint[];
  motions: Motion[];
}

const bump = (name: string, depth: number): object => ({
  Bump: { heightMap: `${name}-height.png`, depth },
});

/** `surface` goes into the material's extras, from which the engine makes its layers. */
const FINISHES: Record<Finish, { roughness: number; map?: string; surface?: object[] }> = {
  cobbles: {
    roughness: 0.6,
    map: "cobbles",
    surface: [bump("cobbles", 0.03), { Wet: { puddles: 0.45, puddleSize: 2.5 } }],
  },
  stone: { roughness: 0.75, map: "stone", surface: [bump("stone", 0.035)] },
  plaster: { roughness: 0.9, map: "plaster" },
  timber: { roughness: 0.7, map: "timber" },
  roof: { roughness: 0.38, map: "roof", surface: [bump("roof", 0.05)] },
  plain: { roughness: 0.7 },
  shell: { roughness: 0.28 },
  glow: { roughness: 1 },
  leaves: {
    roughness: 0.6,
    map: "leaves",
    surface: [{ Foliage: { height: 7, sway: 0.5, flutter: 0.08 } }],
  },
  reeds: { roughness: 0.7, map: "reeds", surface: [{ Foliage: { height: 2, sway: 0.7 } }] },
};
/** How much brighter than white a glowing part is. */
const GLOW = 3;
const KEYS_PER_SECOND = 30;

type Values = Float32Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Uint8Array<ArrayBuffer>;

class Writer {
  readonly document = new Document();
  readonly scene = this.document.createScene();
  private readonly buffer = this.document.createBuffer();

  accessor(type: GLTF.AccessorType, values: Values): Accessor {
    return this.document.createAccessor().setType(type).setArray(values).setBuffer(this.buffer);
  }

  floats(type: GLTF.AccessorType, values: number[]): Accessor {
    return this.accessor(type, new Float32Array(values));
  }

  meshNode(finish: Finish, part: Part): Node {
    const { document } = this;
    const { roughness, map, surface } = FINISHES[finish];
    const material = document
      .createMaterial(finish)
      .setRoughnessFactor(roughness)
      .setMetallicFactor(0);
    const colors = this.accessor(
      "VEC4",
      Uint16Array.from(part.colors, (value) => value * 65_535),
    );
    const primitive = document
      .createPrimitive()
      .setMaterial(material)
      .setIndices(this.accessor("SCALAR", new Uint16Array(part.indices)))
      .setAttribute("POSITION", this.floats("VEC3", part.positions))
      .setAttribute("NORMAL", this.floats("VEC3", part.normals))
      .setAttribute("COLOR_0", colors.setNormalized(true));
    if (surface) material.setExtras({ surface });
    if (map) {
      material.setBaseColorTexture(document.createTexture(map).setURI(`${map}.png`));
      primitive.setAttribute("TEXCOORD_0", this.floats("VEC2", part.uvs));
    }
    if (finish === "leaves" || finish === "reeds")
      material.setAlphaMode("MASK").setDoubleSided(true);
    if (part.joints.length > 0) {
      primitive.setAttribute("JOINTS_0", this.accessor("VEC4", new Uint8Array(part.joints)));
      primitive.setAttribute("WEIGHTS_0", this.floats("VEC4", part.weights));
    }
    const node = document
      .createNode(finish)
      .setMesh(document.createMesh(finish).addPrimitive(primitive));
    if (finish === "glow") {
      const unlit = document.createExtension(KHRMaterialsUnlit).createUnlit();
      material.setExtension(unlit.extensionName, unlit);
      node.setExtras({ components: { MeshRenderer: { glow: GLOW } } });
    }
    return node;
  }

  addRig({ joints, motions }: Rig, meshes: Node[]): void {
    const nodes = new Map(joints.map(({ name }) => [name, this.document.createNode(name)]));
    const skin = this.document.createSkin();
    for (const { name, parent = "", position } of joints) {
      const node = nodes.get(name) as Node;
      const above = joints.find((joint) => joint.name === parent)?.position ?? [0, 0, 0];
      skin.addJoint(node.setTranslation([...vec3.subtract(position, above)] as Vec3));
      (nodes.get(parent) ?? this.scene).addChild(node);
    }
    const inverses = joints.flatMap(({ position }) => [...mat4.translation(vec3.negate(position))]);
    skin.setInverseBindMatrices(this.floats("MAT4", inverses));
    for (const mesh of meshes) mesh.setSkin(skin);
    for (const motion of motions) this.addClip(motion, [...nodes.values()]);
  }

  private addClip({ name, duration, poseAt }: Motion, joints: Node[]): void {
    const { document } = this;
    const last = Math.min(Math.round(duration * KEYS_PER_SECOND), 32);
    const shares = Array.from({ length: last + 1 }, (_, key) => key / last);
    const poses = shares.map(poseAt);
    const times = this.floats(
      "SCALAR",
      shares.map((share) => share * duration),
    );
    const animation = document.createAnimation(name);
    const addTrack = (
      node: Node,
      path: GLTF.AnimationChannelTargetPath,
      values: Accessor,
    ): void => {
      const sampler = document.createAnimationSampler().setInput(times).setOutput(values);
      const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path);
      animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
    };
    const still: Quat = [0, 0, 0, 1];
    for (const joint of joints) {
      const keys = poses.flatMap(({ rotations }) =>
        Array.from(rotations[joint.getName()] ?? still),
      );
      addTrack(joint, "rotation", this.floats("VEC4", keys));
    }
    const places = poses.flatMap(({ shift = [0, 0, 0] }) => [
      ...vec3.add(joints[0].getTranslation(), shift),
    ]);
    addTrack(joints[0], "translation", this.floats("VEC3", places));
  }
}

/** The library would embed the images, which several models share. */
function packGlb(json: GLTF.IGLTF, binary: Uint8Array): Uint8Array {
  delete json.buffers?.[0].uri;
  const text = Buffer.from(JSON.stringify(json));
  const padded = (bytes: Uint8Array, fill: number): Buffer =>
    Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);
  const words = (...values: number[]): Uint8Array =>
    new Uint8Array(Uint32Array.from(values).buffer);
  const [first, second] = [padded(text, 32), padded(binary, 0)];
  return Buffer.concat([
    Buffer.from("glTF"),
    words(2, 28 + first.length + second.length, first.length),
    Buffer.from("JSON"),
    first,
    words(second.length),
    Buffer.from("BIN\0"),
    second,
  ]);
}

export async function toGlb(builder: Builder, rig?: Rig): Promise<Uint8Array> {
  const writer = new Writer();
  const { document, scene } = writer;
  const meshes = Array.from(builder.parts, ([finish, part]) => writer.meshNode(finish, part));
  if (rig) writer.addRig(rig, meshes);
  for (const mesh of meshes) scene.addChild(mesh);
  for (const [index, { matrix, components }] of builder.marks.entries()) {
    const node = document.createNode(`light-${index + 1}`).setExtras({ components });
    scene.addChild(node.setMatrix([...matrix] as Parameters<Node["setMatrix"]>[0]));
  }
  document.getRoot().setDefaultScene(scene);
  const textures = document.getRoot().listTextures();
  for (const texture of textures) texture.setImage(new Uint8Array(1));
  await MeshoptEncoder.ready;
  document.createExtension(EXTMeshoptCompression).setRequired(true);
  const io = new NodeIO()
    .registerExtensions([KHRMaterialsUnlit, EXTMeshoptCompression])
    .registerDependencies({ "meshopt.encoder": MeshoptEncoder });
  const { json, resources } = await io.writeJSON(document);
  return packGlb(json, resources[json.buffers?.[0].uri as string]);
}
