// BVH has no rest rotation and no scale, so everything is restated in model space.
import { quatn, vec3n } from "wgpu-matrix";
import { END_SUFFIX } from "../assets/bvh/read-hierarchy.ts";
import type { Motion } from "../assets/clip.ts";
import { eulerFromQuat } from "../math/euler.ts";
import { chain, noRotation, type Rotation, type Vector } from "../math/rotations.ts";
import { Pose } from "./pose.ts";
import { frameTimes, sampleClip } from "./sample-clip.ts";

interface Bone {
  /** −1 for a root that the file needs but the skeleton lacks. */
  readonly row: number;
  readonly parent: Bone | undefined;
  readonly children: Bone[];
  readonly offset: Vector;
  isEnd: boolean;
  slides: boolean;
  angles: Vector;
}

const format = (value: number): string => String(Number(value.toFixed(6)));

/** The bones in the file's order. What stands still above the first thing that matters is left out. */
function buildBones({ skeleton, clip }: Motion, rest: Pose): Bone[] {
  const { parents, names } = skeleton;
  const childRows = Map.groupBy(parents.keys(), (row) => parents[row]);
  const animated = new Set(
    clip.tracks.filter(({ property }) => property !== "weights").map(({ target }) => target),
  );
  const roots = childRows.get(-1) ?? [];
  let top = roots.length === 1 ? roots[0] : -1;
  while (top >= 0 && animated.size > 0 && !animated.has(top) && childRows.get(top)?.length === 1) {
    [top] = childRows.get(top) as number[];
  }

  const bones: Bone[] = [];
  const stack: { row: number; parent?: Bone }[] = [{ row: top }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { row, parent } = next;
    const below = childRows.get(row) ?? [];
    const offset = parent
      ? vec3n.subtract(rest.position(row), rest.position(parent.row))
      : [0, 0, 0];
    const isEnd =
      parent !== undefined &&
      below.length === 0 &&
      !animated.has(row) &&
      names[row].endsWith(END_SUFFIX);
    const bone: Bone = {
      row,
      parent,
      children: [],
      offset,
      isEnd,
      slides: !parent,
      angles: [0, 0, 0],
    };
    parent?.children.push(bone);
    bones.push(bone);
    for (const child of below.toReversed()) stack.push({ row: child, parent: bone });
  }
  return bones;
}

/** How far a bone has turned from rest, in model space. */
function turnOf(bone: Bone | undefined, pose: Pose, rest: Pose): Rotation {
  return bone
    ? chain(pose.rotation(bone.row), quatn.conjugate(rest.rotation(bone.row)))
    : noRotation();
}

function slideOf({ row, parent, offset }: Bone, pose: Pose, rest: Pose): Vector {
  const reach = vec3n.subtract(pose.position(row), pose.position(parent?.row ?? -1));
  return vec3n.subtract(
    vec3n.transformQuat(reach, quatn.conjugate(turnOf(parent, pose, rest))),
    offset,
  );
}

function writeHierarchy(bones: Bone[], names: readonly string[]): string[] {
  const lines = ["HIERARCHY"];
  const open: Bone[] = [];
  const add = (text: string): number => lines.push("\t".repeat(open.length) + text);
  const close = (): void => {
    const bone = open.at(-1) as Bone;
    if (!bone.isEnd && bone.children.length === 0) {
      for (const line of ["End Site", "{", "\tOFFSET 0 0 0", "}"]) add(line);
    }
    open.pop();
    add("}");
  };
  for (const bone of bones) {
    while (open.at(-1) !== bone.parent) close();
    // A line break or a brace would end the name early.
    const name = (names[bone.row] ?? "Root").replace(/[\r\n{}]/g, "_");
    add(bone.isEnd ? "End Site" : `${bone.parent ? "JOINT" : "ROOT"} ${name}`);
    add("{");
    open.push(bone);
    add(`OFFSET ${bone.offset.map(format).join(" ")}`);
    const positions = bone.slides ? "6 Xposition Yposition Zposition" : "3";
    if (!bone.isEnd) add(`CHANNELS ${positions} Zrotation Xrotation Yrotation`);
  }
  while (open.length > 0) close();
  return lines;
}

/** A BVH file with every joint where the motion has it, in the motion's own units. */
export function writeBvh(motion: Motion): string {
  const { skeleton, clip } = motion;
  const [rest, pose] = [new Pose(skeleton), new Pose(skeleton)];
  const bones = buildBones(motion, rest);
  const times = frameTimes(clip);
  const size = Math.max(...bones.map(({ offset }) => vec3n.length(offset)));
  for (const time of times) {
    sampleClip(clip, time, pose);
    for (const bone of bones) bone.slides ||= vec3n.length(slideOf(bone, pose, rest)) > size * 1e-4;
  }

  const frameTime = times.length > 1 ? clip.duration / (times.length - 1) : 1 / 30;
  const lines = writeHierarchy(bones, skeleton.names);
  lines.push(
    "MOTION",
    `Frames: ${times.length}`,
    `Frame Time: ${Number(frameTime.toPrecision(8))}`,
  );
  const moving = bones.filter((bone) => !bone.isEnd);
  for (const time of times) {
    sampleClip(clip, time, pose);
    const values = moving.flatMap((bone) => {
      const local = chain(
        quatn.conjugate(turnOf(bone.parent, pose, rest)),
        turnOf(bone, pose, rest),
      );
      bone.angles = eulerFromQuat(local, "zxy", bone.angles);
      const [x, y, z] = bone.angles.map((angle) => (angle * 180) / Math.PI);
      return [...(bone.slides ? slideOf(bone, pose, rest) : []), z, x, y];
    });
    lines.push(values.map(format).join(" "));
  }
  return `${lines.join("\n")}\n`;
}
