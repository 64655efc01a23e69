// Finds a body, which way is up for it, and a pose in which it stands.
import { vec3n } from "wgpu-matrix";
import type { Clip } from "../../assets/clip.ts";
import type { Skeleton } from "../../assets/skeleton.ts";
import { across, angleBetween, anyAcross, unit, type Vector } from "../../math/rotations.ts";
import { Pose } from "../pose.ts";
import { sampleClip } from "../sample-clip.ts";
import { type BoneMap, REQUIRED_BONES } from "./bones.ts";
import { boneMapOf, findHumanoid, fourLegged, type Humanoid } from "./humanoid.ts";
import { cheapest } from "./joint-tree.ts";
import { LEVEL_BACK, nearestAxis, Stance } from "./stance.ts";
import { standUp } from "./stand-up.ts";

const Y = [0, 1, 0];
const SAMPLES = 48;
/** Radians of lean, stride or twist that a body may have and still count as standing straight. */
const AT_EASE = 0.26;
/** The same for a bow. It is less, as shoulders at ease lie behind the hips. */
const BOW_AT_EASE = 0.175;
/** Radians of lean within which a frame of a motion is upright. */
const UPRIGHT = 0.6;

export interface StandingOptions {
  map?: BoneMap;
  clip?: Clip;
  /** A body that stoops evenly is taken to be built that way. */
  keepsStoop?: boolean;
}

function samplePoses(skeleton: Skeleton, clip: Clip | undefined): Pose[] {
  if (!clip) return [];
  return Array.from({ length: SAMPLES }, (_, index) =>
    sampleClip(clip, (clip.duration * index) / SAMPLES, new Pose(skeleton)),
  );
}

const leanOf = ({ torso, legs }: Stance, up: Vector): number =>
  Math.max(angleBetween(torso, up), angleBetween(legs, up));

/** Radians by which its halves differ: a stride, or shoulders turned from the hips. */
function unevennessOf(stance: Stance): number {
  const left = unit(stance.leftward("UpperLeg"));
  const [hips, knees, ankles] = (["UpperLeg", "LowerLeg", "Foot"] as const).map((bone) =>
    stance.both(bone),
  );
  const strideOf = (tops: Vector[], ends: Vector[]): number => {
    const [a, b] = [0, 1].map((side) => across(vec3n.subtract(ends[side], tops[side]), left));
    return angleBetween(a, b);
  };
  const twist = angleBetween(left, stance.leftward("UpperArm"));
  return Math.max(twist, strideOf(hips, knees), strideOf(knees, ankles));
}

/** Y, unless the body stands on the floor of another axis, as in a file with Z up. */
function guessUp({ legLength }: Humanoid, rest: Stance, frames: Stance[]): Vector {
  const along = nearestAxis(vec3n.add(rest.torso, vec3n.scale(rest.legs, 2.5)));
  if (along[1] !== 0 && (along[1] > 0 || frames.length === 0) && leanOf(rest, along) < AT_EASE) {
    return along[1] > 0 || rest.middleOf("UpperLeg")[1] <= 0 ? along : Y;
  }
  const size = Math.max(
    legLength,
    vec3n.distance(rest.middleOf("UpperLeg"), rest.middleOf("UpperArm")),
  );
  const isUpright = (stance: Stance, up: Vector): boolean => leanOf(stance, up) < UPRIGHT;
  const isOnFloor = (stance: Stance, up: Vector): boolean =>
    Math.abs(stance.heightOf("Foot", up) / size - 0.1) < 0.2;
  const standsIn = (up: Vector): number =>
    frames.filter((frame) => isUpright(frame, up) && isOnFloor(frame, up)).length;
  const shown = cheapest([Y, along, [0, 0, 1]], (up) => -standsIn(up)) as Vector;
  const isStraight = leanOf(rest, along) < AT_EASE;
  const isBelieved =
    isStraight && isOnFloor(rest, along) && frames.some((each) => isUpright(each, along));
  if (standsIn(shown) > 0 && !isBelieved) return shown;

  const isAboveFloor = rest.middleOf("UpperLeg")[1] > legLength * 0.05;
  const standsAlong = isOnFloor(rest, along) && angleBetween(rest.legs, along) < UPRIGHT;
  return standsAlong || (isStraight && !isAboveFloor) ? along : Y;
}

/** One that is on its feet at rest faces as it does there. Of any other, only a true axis is believed. */
function guessLeft(rest: Stance, reference: Stance, up: Vector): Vector {
  const leftOf = (stance: Stance): Vector =>
    unit(across(vec3n.add(stance.leftward("UpperArm"), stance.leftward("UpperLeg")), up));
  const left = leftOf(rest);
  const axis = nearestAxis(left);
  if (leanOf(rest, up) < UPRIGHT) return vec3n.dot(left, axis) > 0.9 ? axis : left;
  const isSquare = vec3n.dot(left, axis) > 0.998 && vec3n.dot(leftOf(reference), axis) > 0;
  return isSquare ? axis : anyAcross(up);
}

/** Where the rest pose hides the body's shape, an upright frame may show it. */
function findInAny(skeleton: Skeleton, map: BoneMap | undefined, poses: Pose[]): Humanoid {
  try {
    return findHumanoid(skeleton, map);
  } catch (error) {
    for (const pose of poses.filter((_, index) => index % 6 === 0)) {
      try {
        const body = findHumanoid(skeleton, map, pose);
        if (!body.hasTail && leanOf(new Stance(body.rows, pose), Y) < AT_EASE) return body;
      } catch {
        // The rest pose's fault is the one to report.
      }
    }
    throw error;
  }
}

/** The body, with a `tree.rest` that stands straight. `wasPosed` says that this is not the skeleton's own. */
export function findStanding(
  skeleton: Skeleton,
  { map, clip, keepsStoop }: StandingOptions,
): Humanoid & { wasPosed: boolean } {
  const poses = samplePoses(skeleton, clip);
  const body = findInAny(skeleton, map, poses);
  const [rest, ...frames] = [new Pose(skeleton), ...poses].map(
    (pose) => new Stance(body.rows, pose),
  );
  const up = guessUp(body, rest, frames);
  const isOnItsAxis =
    vec3n.dot(body.up, up) > 0.999 && angleBetween(rest.torso, rest.legs) <= LEVEL_BACK;
  const isErect = leanOf(rest, up) < AT_EASE && vec3n.dot(rest.torso, body.forward) < BOW_AT_EASE;
  const isStraight = isOnItsAxis && (keepsStoop || isErect);
  if (isStraight && unevennessOf(rest) < AT_EASE) return { ...body, wasPosed: false };

  const crawls = frames.filter((frame) => frame.isOnAllFours).length > frames.length / 2;
  if (crawls && body.hasTail && !map?.leftUpperArm) throw fourLegged();

  // The nearer to standing it starts, the less has to be guessed.
  const reference = cheapest(
    [rest, ...frames],
    (stance) =>
      angleBetween(stance.torso, up) + angleBetween(stance.legs, up) + unevennessOf(stance),
  ) as Stance;
  const axes = { up, left: guessLeft(rest, reference, up) };
  const found = boneMapOf(body);
  const limbs = {
    ...Object.fromEntries(REQUIRED_BONES.map((bone) => [bone, found[bone]])),
    ...map,
  };
  const start = new Pose(skeleton).load(reference.pose.local);
  // The head and the toes are surely found only once it is roughly upright.
  const rough = findHumanoid(skeleton, limbs, standUp(body, start, axes));
  return { ...findHumanoid(skeleton, limbs, standUp(rough, reference.pose, axes)), wasPosed: true };
}
