// Makes examples/public/keeper.glb, the figure in the examples and in a new game:
//   bun examples/keeper/build.ts
import { join } from "node:path";
import { type Accessor, Document, type GLTF, type Node, NodeIO } from "@gltf-transform/core";
import { Material, type MaterialOptions, mat4, quat, type Vec3, vec3 } from "minamo";
import { buildBody, EYE_HEIGHT, type Finish, type Part } from "./body.ts";
import { MOTIONS, type Motion } from "./motion.ts";
import { JOINTS, jointIndex } from "./skeleton.ts";

const FINISHES: Record<Finish, MaterialOptions> = {
  shell: { color: "#ece6da", roughness: 0.4 },
  paint: { color: "#e8622c", roughness: 0.45 },
  rubber: { color: "#3b4250", roughness: 0.6 },
  visor: { color: "#131a26", roughness: 0.22 },
  eyes: { color: "#000000", emissive: "#7ff3ff" },
  lamp: { color: "#201400", emissive: "#ffd27a" },
};
const KEYS_PER_SECOND = 30;

const document = new Document();
const buffer = document.createBuffer();

type Values = Float32Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Uint8Array<ArrayBuffer>;

function accessor(type: GLTF.AccessorType, values: Values): Accessor {
  return document.createAccessor().setType(type).setArray(values).setBuffer(buffer);
}

function floats(type: GLTF.AccessorType, values: number[]): Accessor {
  return accessor(type, new Float32Array(values));
}

/** One mesh node of the parts that share a finish. */
function meshNode(finish: Finish, parts: Part[]): Node {
  const indices: number[] = [];
  let vertexCount = 0;
  for (const part of parts) {
    indices.push(...part.indices.map((index) => index + vertexCount));
    vertexCount += part.positions.length / 3;
  }
  const all = (list: "positions" | "normals" | "joints" | "weights"): number[] =>
    parts.flatMap((part) => part[list]);

  const { color, roughness, emissive } = new Material(FINISHES[finish]).values;
  const material = document
    .createMaterial(finish)
    .setBaseColorFactor([...color, 1])
    .setEmissiveFactor(emissive)
    .setRoughnessFactor(roughness)
    .setMetallicFactor(0);
  const primitive = document
    .createPrimitive()
    .setMaterial(material)
    .setIndices(accessor("SCALAR", new Uint16Array(indices)))
    .setAttribute("POSITION", floats("VEC3", all("positions")))
    .setAttribute("NORMAL", floats("VEC3", all("normals")))
    .setAttribute("JOINTS_0", accessor("VEC4", new Uint8Array(all("joints"))))
    .setAttribute("WEIGHTS_0", floats("VEC4", all("weights")));
  if (finish === "eyes") {
    const closing = all("positions").map((value, at) =>
      at % 3 === 1 ? (EYE_HEIGHT - value) * 0.88 : 0,
    );
    primitive.addTarget(
      document.createPrimitiveTarget("Blink").setAttribute("POSITION", floats("VEC3", closing)),
    );
  }
  return document.createNode(finish).setMesh(document.createMesh(finish).addPrimitive(primitive));
}

function addClip({ name, duration, poseAt }: Motion, joints: Node[], eyes: Node): void {
  const last = Math.round(duration * KEYS_PER_SECOND);
  const keys = Array.from({ length: last + 1 }, (_, key) => key / last);
  const poses = keys.map((key) => poseAt(key * 2 * Math.PI));
  const times = floats(
    "SCALAR",
    keys.map((key) => key * duration),
  );
  const animation = document.createAnimation(name);
  const addTrack = (node: Node, path: GLTF.AnimationChannelTargetPath, values: Accessor): void => {
    const sampler = document.createAnimationSampler().setInput(times).setOutput(values);
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path);
    animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
  };

  for (const joint of Object.keys(poses[0].angles)) {
    const rotations = poses.flatMap(({ angles }) => [...quat.fromEuler(...angles[joint], "xyz")]);
    addTrack(joints[jointIndex(joint)], "rotation", floats("VEC4", rotations));
  }
  const heights = poses.flatMap(({ lift }) => [0, JOINTS[0].position[1] + lift, 0]);
  addTrack(joints[0], "translation", floats("VEC3", heights));
  addTrack(
    eyes,
    "weights",
    floats(
      "SCALAR",
      poses.map(({ blink = 0 }) => blink),
    ),
  );
}

const joints = JOINTS.map(({ name }) => document.createNode(name));
const skin = document.createSkin("Keeper");
for (const [index, { parent, position }] of JOINTS.entries()) {
  const above = jointIndex(parent ?? "");
  const offset = vec3.subtract(position, JOINTS[above]?.position ?? [0, 0, 0]);
  joints[above]?.addChild(joints[index]);
  skin.addJoint(joints[index].setTranslation([...offset] as Vec3));
}
const inverseBinds = JOINTS.flatMap(({ position }) => [...mat4.translation(vec3.negate(position))]);
skin.setInverseBindMatrices(floats("MAT4", inverseBinds));

const scene = document.createScene("Keeper").addChild(joints[0]);
for (const [finish, parts] of Map.groupBy(buildBody(), (part) => part.finish)) {
  const node = meshNode(finish, parts).setSkin(skin);
  scene.addChild(node);
  if (finish === "eyes") for (const motion of MOTIONS) addClip(motion, joints, node);
}
document.getRoot().setDefaultScene(scene);
await new NodeIO().write(join(import.meta.dir, "../public/keeper.glb"), document);
