import type { Armature } from "../assets/armature.ts";
import { POSE_FLOATS_PER_JOINT } from "../assets/skeleton.ts";
import { AFFINE_FLOATS } from "../math/affine.ts";
import { BOX_FLOATS } from "../math/bounds.ts";
import { type ClipLayer, displayedPresence, displayedTime } from "./clip-layer.ts";
import type { PackedArmature } from "./packed-armature.ts";
import type { Address, PoseHeap } from "./pose-heap.ts";

const IDENTITY_ROWS = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** One entity's pose. Members ending in `At` are indices into the heap's `floats`. */
export class RigInstance {
  readonly armature: Armature;
  /** The local pose, at the start of the block that the instance owns. */
  readonly pose: Address;
  readonly morphWeightsAt: number;
  /** Each joint's model-space matrix. */
  readonly matricesAt: number;
  /** Each skin's packed model-space box. */
  readonly skinBoxesAt: number;
  /** Floats from the start of the frame's deformation data to this instance's; −1 before that. */
  deformationOffset = -1;
  /** Its goals are being placed. One that hangs on this rig then sees the pose without goals. */
  isFindingGoals = false;

  constructor(
    private readonly heap: PoseHeap,
    readonly packed: PackedArmature,
  ) {
    const matrixFloats = (packed.jointCount + 1) * AFFINE_FLOATS;
    const boxFloats = packed.skins.length * BOX_FLOATS;
    this.armature = packed.armature;
    this.pose = heap.allocate(packed.poseBytes + (matrixFloats + boxFloats) * 4);
    const identityAt = (this.pose + packed.poseBytes) / 4;
    heap.floats.set(IDENTITY_ROWS, identityAt);
    this.morphWeightsAt = this.pose / 4 + packed.jointCount * POSE_FLOATS_PER_JOINT;
    this.matricesAt = identityAt + AFFINE_FLOATS;
    this.skinBoxesAt = identityAt + matrixFloats;
  }

  /** Blends the layers as they stood at `alpha` through the latest step. None: the rest pose. */
  evaluate(layers: readonly ClipLayer[], alpha: number): void {
    const { packed, pose } = this;
    const { kernel } = this.heap;
    let total = 0;
    for (let index = 0; index < layers.length; index++) {
      const layer = layers[index];
      const weight = layer.share * displayedPresence(layer, alpha);
      if (weight <= 0) continue;
      const clip = this.armature.clip(layer.clip);
      const target = total === 0 ? pose : packed.scratchPose;
      const address = packed.clipAddress(clip);
      const time = displayedTime(layer, clip, alpha);
      kernel.sample(address, time, packed.restPose, target, packed.poseBytes);
      total += weight;
      if (target !== pose) {
        kernel.blend(pose, target, weight / total, packed.jointCount, packed.poseBytes);
      }
    }
    if (total === 0) {
      const restAt = packed.restPose / 4;
      this.heap.floats.copyWithin(pose / 4, restAt, restAt + packed.poseBytes / 4);
    }
    kernel.localToModel(pose, packed.parents, packed.jointCount, this.matricesAt * 4);
  }

  /** A view of the local pose and the morph weights, which lasts until the heap next grows. */
  localPose(): Float32Array {
    return this.heap.floats.subarray(this.pose / 4, (this.pose + this.packed.poseBytes) / 4);
  }

  replacePose(floats: Float32Array): void {
    const { packed, pose, heap } = this;
    heap.floats.set(floats, pose / 4);
    heap.kernel.localToModel(pose, packed.parents, packed.jointCount, this.matricesAt * 4);
  }

  overrideMorph(name: string, weight: number): void {
    const { morphs, source } = this.armature;
    let slot = morphs.names.indexOf(name);
    if (slot < 0) {
      const known = [...new Set(morphs.names)].filter(Boolean).join(", ") || "none";
      throw new Error(`${source} has no morph target "${name}". Its targets: ${known}.`);
    }
    if (!Number.isFinite(Math.fround(weight))) throw new Error(`"${name}" needs a finite weight.`);
    for (; slot >= 0; slot = morphs.names.indexOf(name, slot + 1)) {
      this.heap.floats[this.morphWeightsAt + slot] = weight;
    }
  }

  /** Writes the skinning matrices and morph weights at `out`, and updates the skins' boxes. */
  writeDeformation(out: Address): void {
    const { packed, heap } = this;
    for (let index = 0; index < packed.skins.length; index++) {
      const skin = packed.skins[index];
      heap.kernel.skin(
        this.matricesAt * 4,
        skin.rows,
        skin.inverseBinds,
        skin.boxes,
        skin.count,
        out + skin.paletteOffset * 4,
        (this.skinBoxesAt + index * BOX_FLOATS) * 4,
      );
    }
    const weightCount = packed.deformationFloats - packed.morphOffset;
    for (let slot = 0; slot < weightCount; slot++) {
      heap.floats[out / 4 + packed.morphOffset + slot] = heap.floats[this.morphWeightsAt + slot];
    }
  }
}
