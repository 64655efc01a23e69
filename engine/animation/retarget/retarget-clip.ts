import { vec3n } from "wgpu-matrix";
import type { Clip, Motion, Track } from "../../assets/clip.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS, type Skeleton } from "../../assets/skeleton.ts";
import { across, angleBetween, continueSign } from "../../math/rotations.ts";
import { Pose } from "../pose.ts";
import { frameTimes, sampleClip } from "../sample-clip.ts";
import type { BoneMap } from "./bones.ts";
import { footShifts, smoothEnvelope } from "./foot-contacts.ts";
import { boneMapOf } from "./humanoid.ts";
import { type PoseOptions, Retargeter } from "./pose-transfer.ts";
import { Stance } from "./stance.ts";
import { type FootStudy, FootTrails, runsOf, studyMotion, Trail } from "./study-motion.ts";

/** How `retargetClip` matches the two bodies. None is needed. */
export interface RetargetOptions extends Omit<PoseOptions, "clip"> {
  /** False lets the feet go wherever the legs' directions put them. */
  keepContacts?: boolean;
  /** Called now and then with 0..1. */
  onProgress?(fraction: number): void;
}

/** What `retargetClip` found, and how closely the result follows the source. */
export interface RetargetReport {
  readonly frames: number;
  /** The bones that were used, to correct and pass back as `map`. */
  readonly map: { source: BoneMap; target: BoneMap };
  /** Target units for each source unit. */
  readonly scale: number;
  /** Radians between the two bodies' upper and lower arms and legs. */
  readonly meanDirectionError: number;
  readonly maxDirectionError: number;
  /** Radians, at most, between the two bodies' lines from the hips to the shoulders. */
  readonly maxTorsoError: number;
  /** The target's joints that stay where they are, with all that hangs from them, as the body moves. */
  readonly leftBehind: string[];
  /** The farthest that an ankle moves while planted, in the target's units. */
  readonly maxFootSlide: number;
}

/** A leg is never asked to be quite straight, where its knee would snap. */
const FULL_STRETCH = 0.9995;
const FRAMES_PER_REPORT = 256;

/** Collects poses as tracks: the positions of `travellers`, and the rotation of each joint that turns. */
class Recorder {
  private readonly rotations = new Map<number, Float32Array>();
  private readonly travels: Float32Array[];

  constructor(
    private readonly skeleton: Skeleton,
    private readonly travellers: number[],
    private readonly times: Float32Array,
  ) {
    this.travels = travellers.map(() => new Float32Array(times.length * 3));
  }

  record(frame: number, { local }: Pose): void {
    const { restPose, parents } = this.skeleton;
    for (const [index, row] of this.travellers.entries()) {
      const at = row * POSE_FLOATS_PER_JOINT;
      this.travels[index].set(local.subarray(at, at + 3), frame * 3);
    }
    for (let row = 0; row < parents.length; row++) {
      const at = row * POSE_FLOATS_PER_JOINT + POSE_OFFSETS.rotation;
      const rotation = local.subarray(at, at + 4);
      let values = this.rotations.get(row);
      if (!values && rotation.every((value, part) => value === restPose[at + part])) continue;
      values ??= new Float32Array(this.times.length * 4).map(
        (_, index) => restPose[at + (index % 4)],
      );
      this.rotations.set(row, values);
      values.set(rotation, frame * 4);
      continueSign(values, frame * 4);
    }
  }

  tracks(): Track[] {
    const common = { times: this.times, interpolation: "linear" } as const;
    return [
      ...this.travellers.map(
        (target, index): Track => ({
          ...common,
          target,
          property: "position",
          values: this.travels[index],
        }),
      ),
      ...Array.from(
        this.rotations,
        ([target, values]): Track => ({ ...common, target, property: "rotation", values }),
      ),
    ];
  }
}

interface Footwork {
  /** For each leg, where its ankle goes. */
  readonly ankles: Trail[];
  readonly hipShifts: Trail;
}

/** The hips go with the feet's mean shift, and sink where a leg could not otherwise reach. */
function planFootwork(
  retargeter: Retargeter,
  studies: FootStudy[],
  frameTime: number,
  copyAt: (frame: number) => Pose,
): Footwork {
  const { length } = studies[0].planted[0];
  const { up } = retargeter.target;
  const legs = retargeter.legs.map((pair) => pair.target);
  const feet = legs.map((leg) => new FootTrails(leg, length));
  const roots = legs.map(() => new Trail(length));
  for (let frame = 0; frame < length; frame++) {
    const pose = copyAt(frame);
    for (const [side, leg] of legs.entries()) {
      feet[side].record(frame, pose);
      roots[side].set(frame, pose.position(leg.root));
    }
  }

  const shifts = studies.map((study, side) => footShifts(retargeter, study, feet[side], frameTime));
  const ankles = feet.map(({ points }) => points[0]);
  const hipShifts = new Trail(length);
  const drops = new Float32Array(length);
  for (let frame = 0; frame < length; frame++) {
    hipShifts.set(frame, vec3n.midpoint(shifts[0].get(frame), shifts[1].get(frame)));
    for (const [side, leg] of legs.entries()) {
      const natural = vec3n.distance(roots[side].get(frame), ankles[side].get(frame));
      ankles[side].set(frame, vec3n.add(ankles[side].get(frame), shifts[side].get(frame)));
      const reach = vec3n.subtract(
        vec3n.add(roots[side].get(frame), hipShifts.get(frame)),
        ankles[side].get(frame),
      );
      const headroom =
        Math.max(leg.length * FULL_STRETCH, natural) ** 2 - vec3n.lengthSq(across(reach, up));
      const drop = vec3n.dot(reach, up) - Math.sqrt(Math.max(headroom, 0));
      drops[frame] = Math.min(Math.max(drops[frame], drop), leg.length * 0.1);
    }
  }
  for (const [frame, drop] of smoothEnvelope(drops, frameTime).entries()) {
    hipShifts.set(frame, vec3n.addScaled(hipShifts.get(frame), up, -drop));
  }
  return { ankles, hipShifts };
}

function worstSlide(
  retargeter: Retargeter,
  { planted: [planted] }: FootStudy,
  ankle: Trail,
): number {
  let worst = 0;
  for (const [first, last] of runsOf(planted.length, (frame) => planted[frame] === 1)) {
    for (let frame = first; frame <= last; frame++) {
      worst = Math.max(
        worst,
        vec3n.length(
          across(vec3n.subtract(ankle.get(frame), ankle.get(first)), retargeter.target.up),
        ),
      );
    }
  }
  return worst;
}

/** Makes a clip for the humanoid `target` that moves it as `motion` moves its own. */
export function retargetClip(
  motion: Motion,
  target: Skeleton,
  options: RetargetOptions = {},
): { clip: Clip; report: RetargetReport } {
  const { keepContacts = true, onProgress } = options;
  const retargeter = new Retargeter(motion.skeleton, target, { ...options, clip: motion.clip });
  const times = frameTimes(motion.clip);
  const frameTime = times[1] ?? 1;
  const [from, to] = [new Pose(motion.skeleton), new Pose(target)];
  let visited = 0;
  const poseAt = (frame: number): Pose => {
    if (visited++ % FRAMES_PER_REPORT === 0)
      onProgress?.((visited - 1) / (times.length * (keepContacts ? 3 : 2)));
    return sampleClip(motion.clip, times[frame], from);
  };
  const copyAt = (frame: number): Pose => retargeter.transfer(poseAt(frame), to);

  const studies = studyMotion(retargeter, times.length, frameTime, poseAt);
  const footwork = keepContacts ? planFootwork(retargeter, studies, frameTime, copyAt) : undefined;
  const { hips } = retargeter.target;
  const recorder = new Recorder(target, [hips, ...retargeter.strays.rows], times);
  const ankles = studies.map(() => new Trail(times.length));
  const errors = { total: 0, most: 0, count: 0, torso: 0 };
  const stances = [
    new Stance(retargeter.source.rows, from),
    new Stance(retargeter.target.rows, to),
  ];
  for (let frame = 0; frame < times.length; frame++) {
    copyAt(frame);
    if (footwork) to.setPosition(hips, vec3n.add(to.position(hips), footwork.hipShifts.get(frame)));
    for (const [side, { target: leg }] of retargeter.legs.entries()) {
      if (footwork) retargeter.reach(leg, to, footwork.ankles[side].get(frame));
      ankles[side].set(frame, to.position(leg.end));
    }
    retargeter.strays.carry(to);
    recorder.record(frame, to);

    const torso = vec3n.transformQuat(stances[0].torso, retargeter.align);
    errors.torso = Math.max(errors.torso, angleBetween(torso, stances[1].torso));
    for (const pair of [...retargeter.arms, ...retargeter.legs]) {
      const wanted = pair.source.directions(from);
      for (const [bone, direction] of pair.target.directions(to).entries()) {
        const error = angleBetween(direction, vec3n.transformQuat(wanted[bone], retargeter.align));
        errors.total += error;
        errors.most = Math.max(errors.most, error);
        errors.count++;
      }
    }
  }
  onProgress?.(1);

  const report = {
    frames: times.length,
    map: {
      source: { ...options.map?.source, ...boneMapOf(retargeter.source) },
      target: { ...options.map?.target, ...boneMapOf(retargeter.target) },
    },
    scale: retargeter.scale,
    meanDirectionError: errors.total / errors.count,
    maxDirectionError: errors.most,
    maxTorsoError: errors.torso,
    leftBehind: retargeter.strays.leftBehind.map((row) => target.names[row]),
    maxFootSlide: Math.max(
      ...studies.map((study, side) => worstSlide(retargeter, study, ankles[side])),
    ),
  };
  return { clip: { ...motion.clip, tracks: recorder.tracks() }, report };
}
