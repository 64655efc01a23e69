import { quat } from "wgpu-matrix";
import { GltfBuilder } from "../../../support/gltf-builder.ts";
import { SCALE } from "../../scale.ts";

export const CHARACTER_COUNT = 1000 * SCALE;
export const JOINT_COUNT = 24;

export const placeOf = (character) => [(character % 40) * 1.5, Math.floor(character / 40) * 1.5, 0];
export const phaseOf = (character) => (character * 0.618) % 1;
export const runWeightOf = (character) => 0.2 + ((character * 0.37) % 0.6);

function addClip(builder, joints, name, duration, swing) {
  const keys = Array.from({ length: Math.round(duration * 30) + 1 }, (_, key) => key / 30);
  const wave = (time, shift) => Math.sin((time / duration) * 2 * Math.PI + shift);
  const rotations = joints.map((node, joint) => ({
    node,
    path: "rotation",
    times: keys,
    values: keys.flatMap((time) => [
      ...quat.fromEuler(
        swing * wave(time, joint),
        0.3 * wave(time, -joint),
        swing * wave(time, 2 * joint),
        "xyz",
      ),
    ]),
  }));
  const bob = keys.flatMap((time) => [0, 0.1 * wave(time, 0), 0]);
  builder.clip(name, [
    ...rotations,
    { node: joints[0], path: "translation", times: keys, values: bob },
  ]);
}

/** Four limbs of six joints, every joint keyed at 30 a second in both clips. */
export function characterFile() {
  const builder = new GltfBuilder();
  const joints = [];
  for (let joint = 0; joint < JOINT_COUNT; joint++) {
    const parent = joint === 0 ? builder.scene : joints[joint % 6 === 0 ? 0 : joint - 1];
    joints.push(builder.node(`joint${joint}`, parent).setTranslation([0.01 * joint - 0.1, 0.1, 0]));
  }
  const each = (values) => joints.flatMap((_, joint) => values(joint));
  const primitive = builder.document
    .createPrimitive()
    .setAttribute(
      "POSITION",
      builder.accessor(
        "VEC3",
        each((joint) => [joint % 2, joint / 24, 0]),
      ),
    )
    .setAttribute(
      "JOINTS_0",
      builder.accessor(
        "VEC4",
        each((joint) => [joint, 0, 0, 0]),
        Uint8Array,
      ),
    )
    .setAttribute(
      "WEIGHTS_0",
      builder.accessor(
        "VEC4",
        each(() => [1, 0, 0, 0]),
      ),
    );
  builder.skin(builder.meshNode("body", primitive), joints);
  addClip(builder, joints, "Walk", 1.2, 0.4);
  addClip(builder, joints, "Run", 0.7, 0.8);
  return builder.glb();
}
