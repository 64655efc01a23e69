// Writes the retargeting example's motion: the keeper's clips on a tall, T-posed body in centimetres.
import { join } from "node:path";
import { Assets, joinClips, resampleClip, retargetClip, type Vec3, vec3, writeBvh } from "minamo";
import { createTestGame } from "minamo/testing";
import { JOINTS, jointIndex } from "./skeleton.ts";

/** By joint, for the left side. */
const OFFSETS: Record<string, Vec3> = {
  Hips: [0, 96, 0],
  Spine: [0, 14, 0],
  Chest: [0, 20, 0],
  Head: [0, 26, 0],
  Antenna: [0, 18, 0],
  Arm: [18, 14, 0],
  ForeArm: [29, 0, 0],
  Hand: [26, 0, 0],
  UpLeg: [10, -5, 0],
  Leg: [0, -42, 0],
  Foot: [0, -41, 0],
};

const tall = {
  names: JOINTS.map(({ name }) => name),
  parents: Int32Array.from(JOINTS, ({ parent }) => jointIndex(parent ?? "")),
  restPose: Float32Array.from(
    JOINTS.flatMap(({ name, position }) => {
      const offset = vec3.multiply(OFFSETS[name.replace(/Left|Right/, "")], [
        Math.sign(position[0]),
        1,
        1,
      ]);
      return [...offset, 0, 0, 0, 0, 1, 1, 1, 1, 0];
    }),
  ),
};

const folder = join(import.meta.dir, "../public");
const { world } = await createTestGame(undefined, { assets: folder });
const { skeleton, clips } = await world.resource(Assets).loadModel("keeper.glb");
const [, walk, run, wave] = clips;
const routine = [walk, walk, run, run, run, walk, wave, walk].reduce((all, next) =>
  joinClips(skeleton, all, next),
);
const { clip } = retargetClip({ skeleton, clip: resampleClip(routine, 30) }, tall, {
  keepContacts: false,
});
await Bun.write(join(folder, "stride.bvh"), writeBvh({ skeleton: tall, clip }));
