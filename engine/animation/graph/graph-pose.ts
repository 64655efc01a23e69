// From the states that are playing to a pose.
import { quatn } from "wgpu-matrix";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../../assets/skeleton.ts";
import { clamp } from "../../math/scalar.ts";
import type { ClipLayer } from "../clip-layer.ts";
import type { RigInstance } from "../rig-instance.ts";
import { type GraphLayer, layerOf } from "./definition.ts";
import type { Playback } from "./graph-animator.ts";
import type { GraphPlayer } from "./graph-player.ts";

const UNTURNED = [0, 0, 0, 1];
const clips: ClipLayer[] = [];
const [below, above, reference] = [0, 1, 2].map(() => [0.5, 0, 0, 1]);

/** Each state fades in over all that were before it. Returns the part that is not a null state. */
export function shareOut(list: readonly Playback[], alpha: number): number {
  let remaining = 1;
  let covered = 0;
  for (let index = list.length - 1; index >= 0; index--) {
    const { presence, previousPresence, clips } = list[index];
    const share =
      index === 0
        ? remaining
        : remaining * (previousPresence + (presence - previousPresence) * alpha);
    for (const clip of clips) clip.share = share;
    if (clips.length > 0) covered += share;
    remaining -= share;
  }
  return covered;
}

function gather(list: readonly Playback[]): ClipLayer[] {
  clips.length = 0;
  for (const playback of list) clips.push(...playback.clips);
  return clips;
}

function maskOf({ armature }: RigInstance, mask: readonly string[]): Uint8Array {
  const { parents } = armature.skeleton;
  const flags = new Uint8Array(parents.length);
  for (const name of mask) flags[armature.jointRow(name)] = 1;
  for (let row = 0; row < parents.length; row++) flags[row] |= flags[parents[row]] ?? 0;
  return flags;
}

function readRotation(floats: Float32Array, at: number, out: number[]): number[] {
  for (let part = 0; part < 4; part++) out[part] = floats[at + part];
  return out;
}

/** Leaves in `base` the mix of it and `top`; or, given `start`, adds the change from that to `top`. */
function layOver(
  rig: RigInstance,
  { mask }: GraphLayer,
  weight: number,
  base: Float32Array,
  top: Float32Array,
  start?: Float32Array,
): void {
  const flags = mask && maskOf(rig, mask);
  const jointFloats = rig.packed.jointCount * POSE_FLOATS_PER_JOINT;
  for (let at = 0; at < base.length; at += 4) {
    if (flags && !flags[Math.floor(at / POSE_FLOATS_PER_JOINT)]) continue;
    if (at >= jointFloats || at % POSE_FLOATS_PER_JOINT !== POSE_OFFSETS.rotation) {
      for (let part = at; part < at + 4; part++)
        base[part] += (top[part] - (start ?? base)[part]) * weight;
      continue;
    }
    readRotation(base, at, below);
    readRotation(top, at, above);
    if (start) {
      quatn.multiply(quatn.conjugate(readRotation(start, at, reference), reference), above, above);
      quatn.multiply(below, quatn.slerp(UNTURNED, above, weight, above), below);
    } else {
      quatn.slerp(below, above, weight, below);
    }
    base.set(below, at);
  }
}

export function poseGraph(player: GraphPlayer, rig: RigInstance, alpha: number): void {
  shareOut(player.playing[0], alpha);
  rig.evaluate(gather(player.playing[0]), alpha);
  for (let index = 1; index < player.playing.length; index++) {
    const layer = layerOf(player.graph, index);
    const list = player.playing[index];
    const weight = shareOut(list, alpha) * clamp(player.read(layer.weight ?? 1), 0, 1);
    if (!(weight > 0)) continue;

    const base = rig.localPose().slice();
    let start: Float32Array | undefined;
    if (layer.additive) {
      rig.evaluate(
        gather(list).map((clip) => ({ ...clip, time: 0, previousTime: 0 })),
        alpha,
      );
      start = rig.localPose().slice();
    }
    rig.evaluate(gather(list), alpha);
    layOver(rig, layer, weight, base, rig.localPose(), start);
    rig.replacePose(base);
  }
}
