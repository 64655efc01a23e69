import { turnAbout } from "../../math/euler.ts";
import { continueSign } from "../../math/rotations.ts";
import type { Motion, Track } from "../clip.ts";
import { decodeText } from "../decode-text.ts";
import { POSE_FLOATS_PER_JOINT } from "../skeleton.ts";
import { uniqueNames } from "../unique-names.ts";
import { BvhLines } from "./bvh-lines.ts";
import { type BvhJoint, readHierarchy } from "./read-hierarchy.ts";
import { checkBvhSize } from "./size-limit.ts";

interface Frames {
  readonly count: number;
  readonly seconds: number;
  readonly columnCount: number;
  readonly values: Float32Array;
}

function readField(lines: BvhLines, label: string, pattern: RegExp): number {
  const line = lines.next() ?? lines.fail(`the file ends where "${label}" belongs`);
  const [, word] =
    pattern.exec(line) ?? lines.fail(`expected "${label}", not "${line.slice(0, 40)}"`);
  return lines.parseNumber(word, label.slice(0, -1));
}

function readFrames(lines: BvhLines, columnCount: number, warn: (message: string) => void): Frames {
  const count = readField(lines, "Frames:", /^frames\s*:?\s*(.*)/i);
  if (!Number.isInteger(count) || count < 0) lines.fail(`there cannot be ${count} frames`);
  const seconds = readField(lines, "Frame Time:", /^frame\s*time\s*:?\s*(.*)/i);
  if (count > 1 && !(seconds > 0 && seconds <= 3600))
    lines.fail(`the frame time must be above 0 and at most 3600, not ${seconds}`);

  // A value takes two characters at least, so a false count cannot claim more memory than the file.
  const values = new Float32Array(
    Math.min(count * columnCount, Math.ceil(lines.charactersLeft / 2) + columnCount),
  );
  for (let frame = 0; frame < count && columnCount > 0; frame++) {
    const line =
      lines.next() ?? lines.fail(`the file is cut short: it has ${frame} of its ${count} frames`);
    const words = line.split(/\s+/, columnCount + 1);
    if (words.length !== columnCount) {
      const found = words.length > columnCount ? "more" : words.length;
      lines.fail(
        `frame ${frame + 1} should have ${columnCount} values, one a channel, but has ${found}`,
      );
    }
    for (let column = 0; column < columnCount; column++) {
      values[frame * columnCount + column] = lines.parseNumber(words[column], "a frame's value");
    }
  }
  if (lines.next()) warn(`line ${lines.number}: what follows its ${count} frames was ignored.`);
  return { count: columnCount > 0 ? count : 0, seconds, columnCount, values };
}

/**
 * Position channels normally add to a joint's offset. Some exporters give every joint its whole
 * offset in them instead, which shows in the first frame.
 */
function positionsReplaceOffsets(joints: readonly BvhJoint[], { values }: Frames): boolean {
  const votes = joints
    .filter(
      ({ parent, channels, offset }) =>
        parent >= 0 && Math.hypot(...offset) > 0 && channels.some((channel) => !channel.isRotation),
    )
    .map(({ channels, offset, firstColumn }) => {
      const gaps = [...offset];
      for (const [index, { isRotation, axis }] of channels.entries()) {
        if (!isRotation) gaps[axis] -= values[firstColumn + index];
      }
      return Math.hypot(...gaps) < 0.02 * Math.hypot(...offset);
    });
  return votes.filter(Boolean).length * 2 > votes.length;
}

function tracksOf(
  joint: BvhJoint,
  target: number,
  frames: Frames,
  times: Float32Array,
  replaces: boolean,
): Track[] {
  const { channels, offset, firstColumn } = joint;
  const rotations =
    channels.some(({ isRotation }) => isRotation) && new Float32Array(frames.count * 4);
  const positions =
    channels.some(({ isRotation }) => !isRotation) && new Float32Array(frames.count * 3);
  for (let frame = 0; frame < frames.count && channels.length > 0; frame++) {
    const rotation = [0, 0, 0, 1];
    const position = [...offset];
    for (const [index, { isRotation, axis }] of channels.entries()) {
      const value = frames.values[frame * frames.columnCount + firstColumn + index];
      if (isRotation) turnAbout(rotation, axis, (value * Math.PI) / 180);
      else position[axis] = value + (replaces ? 0 : offset[axis]);
    }
    if (positions) positions.set(position, frame * 3);
    if (!rotations) continue;
    rotations.set(rotation, frame * 4);
    continueSign(rotations, frame * 4);
  }
  const common = { target, times, interpolation: "linear" } as const;
  return [
    ...(positions ? [{ ...common, property: "position" as const, values: positions }] : []),
    ...(rotations ? [{ ...common, property: "rotation" as const, values: rotations }] : []),
  ];
}

export interface BvhOptions {
  /** For the clip. Default `"motion"`. */
  name?: string;
  onWarning?(message: string): void;
}

/** Reads Biovision motion capture, in the file's own units. An error gives the line and the cause. */
export function parseBvh(
  file: Uint8Array | string,
  { name = "motion", onWarning = () => {} }: BvhOptions = {},
): Motion {
  checkBvhSize(file.length);
  const text = typeof file === "string" ? file : decodeText(file, onWarning);
  // DOS editors end a file with Ctrl-Z.
  const lines = new BvhLines(text.endsWith("\x1a") ? text.slice(0, -1) : text);
  if (text.trim() === "") throw new Error("it is empty.");
  const joints = readHierarchy(lines);
  const frames = readFrames(
    lines,
    joints.reduce((sum, { channels }) => sum + channels.length, 0),
    onWarning,
  );

  const restPose = new Float32Array(joints.length * POSE_FLOATS_PER_JOINT);
  for (const [row, { offset }] of joints.entries()) {
    restPose.set([...offset, 0, 0, 0, 0, 1, 1, 1, 1], row * POSE_FLOATS_PER_JOINT);
  }
  const names = uniqueNames(joints.map((joint) => joint.name));
  const skeleton = { names, parents: Int32Array.from(joints, ({ parent }) => parent), restPose };

  const times = Float32Array.from({ length: frames.count }, (_, frame) => frame * frames.seconds);
  const replaces = positionsReplaceOffsets(joints, frames);
  const tracks =
    frames.count > 0
      ? joints.flatMap((joint, row) => tracksOf(joint, row, frames, times, replaces))
      : [];
  return { skeleton, clip: { name, duration: times.at(-1) ?? 0, tracks } };
}
