import type { PackedArmature } from "./packed-armature.ts";
import { Pose } from "./pose.ts";
import type { RigInstance } from "./rig-instance.ts";

const scratchPoses = new WeakMap<PackedArmature, Pose>();

/** A Pose that the instances of a model take turns to use. */
export function scratchPoseOf(packed: PackedArmature): Pose {
  const pose = scratchPoses.get(packed) ?? new Pose(packed.armature.skeleton);
  scratchPoses.set(packed, pose);
  return pose;
}

/** Lets `change` alter the pose that the rig holds, for a `Poser`. */
export function editPose(rig: RigInstance, change: (pose: Pose) => void): void {
  const pose = scratchPoseOf(rig.packed).load(rig.localPose());
  change(pose);
  rig.replacePose(pose.local);
}
