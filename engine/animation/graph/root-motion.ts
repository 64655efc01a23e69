import { vec3n } from "wgpu-matrix";
import type { Clip, Track } from "../../assets/clip.ts";
import { POSE_FLOATS_PER_JOINT } from "../../assets/skeleton.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vector } from "../../math/rotations.ts";
import { Transform } from "../../transform/transform.ts";
import { editPose, scratchPoseOf } from "../edit-pose.ts";
import type { RigInstance } from "../rig-instance.ts";
import { sampleTrack } from "../sample-clip.ts";
import type { Playback } from "./graph-animator.ts";
import { shareOut } from "./graph-pose.ts";

const positionTracks = new WeakMap<Clip, Map<number, Track>>();

/**
 * The track that carries a joint: its own, or else that of the nearest joint above it. Clips of one
 * model differ in that, as retargeting may put the travel above the joint that an artist used.
 */
function carrierOf(clip: Clip, parents: ArrayLike<number>, joint: number): Track | undefined {
  let byRow = positionTracks.get(clip);
  if (!byRow) {
    const tracks = clip.tracks.filter(({ property }) => property === "position");
    byRow = new Map(tracks.map((track) => [track.target, track]));
    positionTracks.set(clip, byRow);
  }
  let row = joint;
  while (row >= 0 && !byRow.has(row)) row = parents[row];
  return byRow.get(row);
}

function isCarrier({ armature }: RigInstance, row: number, joint: number): boolean {
  for (const clip of armature.clips) {
    if (carrierOf(clip, armature.skeleton.parents, joint)?.target === row) return true;
  }
  return false;
}

/** Where a clip has carried the joint by `time`, in model space, counting whole rounds of a loop. */
function travelAt(
  { packed }: RigInstance,
  row: number,
  clip: Clip,
  time: number,
  loop: boolean,
): Vector {
  const track = carrierOf(clip, packed.armature.skeleton.parents, row);
  if (!track || clip.duration === 0) return [0, 0, 0];
  const rounds = loop ? Math.floor(time / clip.duration) : 0;
  const round = vec3n.subtract(sampleTrack(track, clip.duration), sampleTrack(track, 0));
  const local = vec3n.addScaled(sampleTrack(track, time - rounds * clip.duration), round, rounds);
  const pose = scratchPoseOf(packed).load(packed.armature.skeleton.restPose);
  pose.local.set(local, track.target * POSE_FLOATS_PER_JOINT);
  return [...pose.position(row)];
}

/** Moves the entity by the joint's level travel in the latest step. */
export function followRoot(
  world: World,
  entity: Entity,
  rig: RigInstance,
  joint: string,
  list: readonly Playback[],
): void {
  const row = rig.armature.jointRow(joint);
  const { clips, skeleton } = rig.armature;
  if (!clips.some((clip) => carrierOf(clip, skeleton.parents, row))) {
    world.log.warn(
      `No clip of ${rig.armature.source} moves the rootMotion joint "${joint}". Try the hips.`,
    );
  }
  const step = [0, 0, 0];
  shareOut(list, 1);
  for (const { clip: name, time, previousTime, loop, share, presence } of list.flatMap(
    ({ clips }) => clips,
  )) {
    const clip = rig.armature.clip(name);
    const moved = vec3n.subtract(
      travelAt(rig, row, clip, time, loop),
      travelAt(rig, row, clip, previousTime, loop),
    );
    vec3n.addScaled(step, moved, share * presence, step);
  }
  step[1] = 0;
  const { position, rotation, scale } = world.get(entity, Transform);
  vec3n.transformQuat(vec3n.multiply(step, scale, step), rotation, step);
  const positions = world.store(Transform).position;
  positions.set(vec3n.add(position, step), entity * 3);
}

/** Keeps what carries the joint over its resting place, as the entity does its travelling. */
export function pinRoot(rig: RigInstance, joint: string): void {
  const row = rig.armature.jointRow(joint);
  pinFromTop(rig, row, row);
}

function pinFromTop(rig: RigInstance, row: number, joint: number): void {
  const { parents, restPose } = rig.armature.skeleton;
  if (parents[row] >= 0) pinFromTop(rig, parents[row], joint);
  if (!isCarrier(rig, row, joint)) return;
  const [x, , z] = scratchPoseOf(rig.packed).load(restPose).position(row);
  editPose(rig, (pose) => pose.setPosition(row, [x, pose.position(row)[1], z]));
}
