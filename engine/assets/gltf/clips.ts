import type { GLTF } from "@gltf-transform/core";
import { errorIn } from "../../ecs/messages.ts";
import type { Clip, Interpolation, Track } from "../clip.ts";
import type { GltfFile } from "./gltf-file.ts";

const PROPERTIES: Record<string, Track["property"]> = {
  translation: "position",
  rotation: "rotation",
  scale: "scale",
  weights: "weights",
};
const INTERPOLATIONS: Record<string, Interpolation> = { STEP: "step", CUBICSPLINE: "cubic" };

/** Where a model's nodes lie in its pose. */
export interface PoseLayout {
  readonly rows: ReadonlyMap<number, number>;
  readonly morphs: ReadonlyMap<number, { first: number; count: number }>;
}

/** Quantized rotations, and those of careless exporters, are not quite unit length. */
function normalizeRotations(values: Float32Array): Float32Array {
  const result = values.slice();
  for (let at = 0; at < result.length; at += 4) {
    const length = Math.hypot(result[at], result[at + 1], result[at + 2], result[at + 3]);
    if (length === 0) result[at + 3] = 1;
    else for (let part = at; part < at + 4; part++) result[part] /= length;
  }
  return result;
}

function convertChannel(
  file: GltfFile,
  channel: GLTF.IAnimationChannel,
  sampler: GLTF.IAnimationSampler | undefined,
  layout: PoseLayout,
): Track[] {
  const { node, path } = channel.target;
  const property = PROPERTIES[path];
  if (node === undefined || !property) return [];
  const morph = layout.morphs.get(node);
  const target = property === "weights" ? morph?.first : layout.rows.get(node);
  if (target === undefined) return [];

  const label = `the ${property} track of "${file.nameOf(node)}"`;
  const [times, values] = [file.floats(sampler?.input), file.floats(sampler?.output)];
  if (!sampler || !times || !values) throw new Error(`${label} has no sampler.`);
  if (times.length === 0) return [];

  const interpolation = INTERPOLATIONS[sampler.interpolation ?? ""] ?? "linear";
  const width = { position: 3, rotation: 4, scale: 3, weights: morph?.count ?? 0 }[property];
  const expected = times.length * width * (interpolation === "cubic" ? 3 : 1);
  if (values.length !== expected) {
    throw new Error(`${label} has ${values.length} numbers, but its keys need ${expected}.`);
  }
  if (!times.every((time, key) => Number.isFinite(time) && time >= (times[key - 1] ?? time))) {
    throw new Error(`${label} has key times that are out of order or not numbers.`);
  }
  if (!values.every(Number.isFinite)) throw new Error(`${label} has a key that is not a number.`);

  const isUnit = property === "rotation" && interpolation !== "cubic";
  return [
    {
      target,
      property,
      interpolation,
      times,
      values: isUnit ? normalizeRotations(values) : values,
    },
  ];
}

export function convertClip(
  file: GltfFile,
  { channels = [], samplers = [] }: GLTF.IAnimation,
  name: string,
  layout: PoseLayout,
): Clip {
  try {
    const tracks = channels.flatMap((channel) =>
      convertChannel(file, channel, samplers[channel.sampler], layout),
    );
    const duration = tracks.reduce((end, { times }) => Math.max(end, times[times.length - 1]), 0);
    return { name, duration, tracks };
  } catch (error) {
    throw errorIn(`clip "${name}"`, error);
  }
}
