import type { Armature } from "../assets/armature.ts";
import type { Clip, Track } from "../assets/clip.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../assets/skeleton.ts";
import { AFFINE_FLOATS } from "../math/affine.ts";
import { CUBIC, CUBIC_ROTATION, LINEAR, SPHERICAL, STEP } from "./kernel/layout.ts";
import type { Address, PoseHeap } from "./pose-heap.ts";

interface PackedSkin {
  readonly count: number;
  readonly rows: Address;
  readonly inverseBinds: Address;
  readonly boxes: Address;
  /** Floats from the start of an instance's deformation data to this skin's matrices. */
  readonly paletteOffset: number;
}

function kindOf({ interpolation, property }: Track): number {
  if (interpolation === "step") return STEP;
  if (interpolation === "cubic") return property === "rotation" ? CUBIC_ROTATION : CUBIC;
  return property === "rotation" ? SPHERICAL : LINEAR;
}

function groupByTimes(tracks: readonly Track[]): Track[][] {
  const groups: Track[][] = [];
  for (const track of tracks) {
    const hasSameTimes = ([{ times }]: Track[]): boolean =>
      times === track.times ||
      (times.length === track.times.length &&
        times.every((time, key) => time === track.times[key]));
    const group = groups.find(hasSameTimes);
    if (group) group.push(track);
    else groups.push([track]);
  }
  return groups;
}

/** An armature laid out in a heap for the kernel. Clips are packed when first played. */
export class PackedArmature {
  readonly jointCount: number;
  readonly poseBytes: number;
  readonly restPose: Address;
  readonly parents: Address;
  /** Room for a second pose, to blend from. */
  readonly scratchPose: Address;
  /** Shared by its instances, for the length of one edit. */
  readonly skins: PackedSkin[] = [];
  /** An instance's deformation data is each skin's matrices, then the morph weights. */
  readonly morphOffset: number;
  readonly deformationFloats: number;
  instanceCount = 0;
  private readonly clips = new Map<Clip, Address>();
  private readonly owned: Address[] = [];

  constructor(
    private readonly heap: PoseHeap,
    readonly armature: Armature,
  ) {
    const { skeleton, morphs } = armature;
    const restPose = new Float32Array(skeleton.restPose.length + morphs.restWeights.length);
    restPose.set(skeleton.restPose);
    restPose.set(morphs.restWeights, skeleton.restPose.length);
    this.jointCount = skeleton.parents.length;
    this.poseBytes = restPose.byteLength;
    this.restPose = this.store(restPose);
    this.scratchPose = this.store(restPose);
    this.parents = this.store(skeleton.parents);

    let paletteOffset = 0;
    for (const skin of armature.skins) {
      this.skins.push({
        count: skin.joints.length,
        rows: this.store(skin.joints),
        inverseBinds: this.store(skin.inverseBindMatrices),
        boxes: this.store(skin.boxes),
        paletteOffset,
      });
      paletteOffset += skin.joints.length * AFFINE_FLOATS;
    }
    this.morphOffset = paletteOffset;
    this.deformationFloats = paletteOffset + morphs.restWeights.length;
  }

  clipAddress(clip: Clip): Address {
    let address = this.clips.get(clip);
    if (address === undefined) {
      address = this.packClip(clip);
      this.clips.set(clip, address);
    }
    return address;
  }

  free(): void {
    for (const address of this.owned) this.heap.free(address);
  }

  private store(data: Float32Array | Int32Array): Address {
    const address = this.heap.store(data);
    this.owned.push(address);
    return address;
  }

  /** Tracks with equal times share a timeline, and so share one key search. */
  private packClip(clip: Clip): Address {
    const timelines = groupByTimes(clip.tracks);
    const words = [timelines.length];
    for (const tracks of timelines) {
      const records = tracks.flatMap((track) => this.packTrack(track));
      words.push(this.store(tracks[0].times), tracks[0].times.length, records.length);
      for (const record of records) words.push(...record);
    }
    return this.store(new Int32Array(words));
  }

  /** One record for every four floats of the track's value. */
  private packTrack(track: Track): number[][] {
    const valueCount = track.times.length * (track.interpolation === "cubic" ? 3 : 1);
    const width = track.values.length / valueCount;
    const poseOffset =
      track.property === "weights"
        ? this.jointCount * POSE_FLOATS_PER_JOINT + track.target
        : track.target * POSE_FLOATS_PER_JOINT + POSE_OFFSETS[track.property];

    const records: number[][] = [];
    for (let first = 0; first < width; first += 4) {
      const padded = new Float32Array(valueCount * 4);
      for (let value = 0; value < valueCount; value++) {
        for (let lane = 0; lane < Math.min(4, width - first); lane++) {
          padded[value * 4 + lane] = track.values[value * width + first + lane];
        }
      }
      records.push([this.store(padded), (poseOffset + first) * 4, kindOf(track)]);
    }
    return records;
  }
}
