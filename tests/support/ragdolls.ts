import { Assets, getJointPosition, guessBoneMap, Model, Transform, vec3 } from "minamo";
import { BallJoint, HingeJoint, RagdollPart } from "minamo/physics";
import { GltfBuilder } from "./gltf-builder.ts";
import { humanoid } from "./humanoids.ts";
import { addBlock } from "./physics.ts";
import { range } from "./scenes.ts";

/** A generated humanoid as a file. With a `girth`, each bone is skinned with a bar that thick. */
export function humanoidFile({ girth = 0, ...options }) {
  const { names, parents, restPose } = humanoid(options).skeleton;
  const builder = new GltfBuilder();
  const nodes = [];
  for (const [row, name] of names.entries()) {
    const local = Array.from(restPose.subarray(row * 12, row * 12 + 8));
    const node = builder.node(name, nodes[parents[row]]);
    nodes.push(node.setTranslation(local.slice(0, 3)).setRotation(local.slice(4)));
  }
  const [positions, joints, indices] = [[], [], []];
  for (const row of range(names.length).slice(1, girth ? undefined : 2)) {
    const [from, to] = [parents[row], row].map((each) => nodes[each].getWorldTranslation());
    const side = vec3.normalize(vec3.cross(vec3.subtract(to, from), [0.01, 0.02, 1]));
    const front = vec3.normalize(vec3.cross(vec3.subtract(to, from), side));
    const first = positions.length / 3;
    for (const corner of range(8)) {
      const angle = (corner % 4) * (Math.PI / 2);
      const offset = vec3.addScaled(vec3.scale(side, Math.cos(angle)), front, Math.sin(angle));
      positions.push(...vec3.addScaled(corner < 4 ? from : to, offset, (girth || 0.1) / 2));
      joints.push(parents[row], 0, 0, 0);
    }
    for (const corner of range(4)) {
      const [here, next] = [first + corner, first + ((corner + 1) % 4)];
      indices.push(here, next, here + 4, next, next + 4, here + 4);
    }
  }
  const weights = joints.map((_, at) => Number(at % 4 === 0));
  const primitive = builder.document
    .createPrimitive()
    .setAttribute("POSITION", builder.accessor("VEC3", positions))
    .setAttribute("JOINTS_0", builder.accessor("VEC4", joints, Uint16Array))
    .setAttribute("WEIGHTS_0", builder.accessor("VEC4", weights))
    .setIndices(builder.accessor("SCALAR", indices, Uint16Array));
  builder.skin(builder.meshNode("body", primitive), nodes);
  return builder.glb();
}

/** `file` is a path, or the options of a generated one. `at` gives a bone's place in the world. */
export async function addPerson(game, file, place = {}, ...others) {
  const { world } = game;
  const src = typeof file === "string" ? file : "generated.glb";
  if (src !== file) world.resource(Assets).provide(src, new Blob([await humanoidFile(file)]));
  const bones = guessBoneMap((await world.resource(Assets).loadModel(src)).skeleton);
  const entity = world.spawn(Model({ src }), Transform(place), ...others);
  await game.app.ready();
  return { entity, bones, at: (bone) => getJointPosition(world, entity, bones[bone]) };
}

/** Twelve steps down along +Z, from a landing whose top is y = 2.4 and whose edge is z = 0. */
export function addStairs(world, ...others) {
  return range(12).map((step) => {
    const [height, depth] = [2.4 - step * 0.2, step === 0 ? 3 : 0.3];
    const position = [0, height / 2, step * 0.3 - depth / 2];
    return addBlock(world, position, [6, height, depth], ...others);
  });
}

export const partsOf = (world, entity) =>
  world.query(RagdollPart).filter((part) => world.get(part, RagdollPart).ragdoll === entity);

export function jointOf(world, part) {
  const component = [BallJoint, HingeJoint].find((each) => world.has(part, each));
  return component && world.get(part, component);
}
