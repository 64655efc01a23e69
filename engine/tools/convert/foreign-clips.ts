import type { Animation, AnimationChannel, AnimationSampler, Document } from "@gltf-transform/core";
import { trimClip } from "../../animation/edit-clip.ts";
import type { Track } from "../../assets/clip.ts";
import { readFloats } from "./accessors.ts";
import type { Details } from "./assimp.ts";
import type { ClipSource } from "./formats/format.ts";

/** Of a file that names none, as 3DS does not. */
export const USUAL_FRAME_RATE = 30;
const PROPERTIES: Record<string, Track["property"]> = {
  translation: "position",
  rotation: "rotation",
  scale: "scale",
  weights: "weights",
};
export const KEY_LISTS = {
  translation: "positionkeys",
  rotation: "rotationkeys",
  scale: "scalingkeys",
} as const;

export function trackOf(channel: AnimationChannel): Track {
  const sampler = channel.getSampler() as AnimationSampler;
  return {
    target: 0,
    property: PROPERTIES[channel.getTargetPath() ?? ""],
    interpolation: ({ STEP: "step", LINEAR: "linear", CUBICSPLINE: "cubic" } as const)[
      sampler.getInterpolation()
    ],
    times: readFloats(sampler.getInput()) ?? new Float32Array(),
    values: readFloats(sampler.getOutput()) ?? new Float32Array(),
  };
}

/** Gives the sampler accessors of its own. */
export function setKeys(
  document: Document,
  sampler: AnimationSampler,
  { times, values, property }: Track,
): void {
  const type = ({ rotation: "VEC4", weights: "SCALAR" } as const)[property as "rotation"] ?? "VEC3";
  sampler.setInput(document.createAccessor().setArray(times.slice()));
  sampler.setOutput(document.createAccessor().setType(type).setArray(values.slice()));
}

/** Assimp divides ticks by the file's rate even when that is zero. */
export async function restoreKeyTimes(
  document: Document,
  details: () => Promise<Details>,
): Promise<void> {
  const isBroken = (channel: AnimationChannel): boolean =>
    !trackOf(channel).times.every(Number.isFinite);
  const animations = document.getRoot().listAnimations();
  if (!animations.some((each) => each.listChannels().some(isBroken))) return;
  const originals = (await details()).animations ?? [];
  for (const [index, animation] of animations.entries()) {
    for (const channel of animation.listChannels().filter(isBroken)) {
      const { channels = [], tickspersecond = 0 } = originals[index] ?? {};
      const original = channels.find(({ name }) => name === channel.getTargetNode()?.getName());
      const keys = original?.[KEY_LISTS[channel.getTargetPath() as "scale"]] ?? [];
      const track = trackOf(channel);
      const times = track.times.map(
        (_, key) => (keys[key]?.[0] ?? key) / (tickspersecond || USUAL_FRAME_RATE),
      );
      setKeys(document, channel.getSampler() as AnimationSampler, { ...track, times });
    }
  }
}

const isSameTarget = (a: AnimationChannel, b: AnimationChannel): boolean =>
  a.getTargetNode() === b.getTargetNode() && a.getTargetPath() === b.getTargetPath();

export function joinAnimations(document: Document): void {
  const kept: Animation[] = [];
  for (const animation of document.getRoot().listAnimations()) {
    const [channels, samplers] = [animation.listChannels(), animation.listSamplers()];
    const host = kept.find(
      (each) =>
        !each.listChannels().some((own) => channels.some((other) => isSameTarget(own, other))),
    );
    if (!host) {
      kept.push(animation);
      continue;
    }
    animation.dispose();
    for (const sampler of samplers) host.addSampler(sampler);
    for (const channel of channels) host.setName("").addChannel(channel);
  }
}

/** All that moves in `other` becomes one clip of `document`. */
export function addClipFrom(
  document: Document,
  other: Document,
  { name, range }: ClipSource,
): void {
  const [ours, theirs] = [document, other].map((each) => each.getRoot().listNodes());
  const animation = document.createAnimation(name);
  for (const channel of other
    .getRoot()
    .listAnimations()
    .flatMap((each) => each.listChannels())) {
    const moved = channel.getTargetNode();
    const twin = ours[theirs.indexOf(moved as never)];
    const node =
      twin?.getName() === moved?.getName()
        ? twin
        : ours.find((each) => each.getName() === moved?.getName());
    if (!node) continue;
    let track = trackOf(channel);
    if (range) {
      const duration = Math.max(
        range[0],
        Number.isFinite(range[1]) ? range[1] : (track.times.at(-1) ?? 0),
      );
      [track] = trimClip({ name, duration, tracks: [track] }, range[0], duration).tracks;
    }
    const sampler = document
      .createAnimationSampler()
      .setInterpolation(track.interpolation === "step" ? "STEP" : "LINEAR");
    setKeys(document, sampler, track);
    const copy = document
      .createAnimationChannel()
      .setTargetNode(node)
      .setTargetPath(channel.getTargetPath() ?? "scale");
    animation.addSampler(sampler).addChannel(copy.setSampler(sampler));
  }
}
