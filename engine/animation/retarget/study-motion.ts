// What a whole clip tells of its skeleton: its hinges, its floor, and when each foot is planted.
import { quatn, vec3n } from "wgpu-matrix";
import { unit, type Vector } from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import { type Limb, turnOf } from "./limb.ts";
import { type Retargeter, restAnkleHeight } from "./pose-transfer.ts";

/** A planted point is slower and lower than these, in leg lengths. */
const PLANTED_SPEED = 0.3;
const PLANTED_HEIGHT = 0.06;
/** Seconds on each side over which speed is measured, to see past noise. */
const SPEED_WINDOW = 0.03;
const SHORTEST_CONTACT = 0.06;

/** A point for each frame. */
export class Trail {
  private readonly values: Float32Array;

  constructor(readonly length: number) {
    this.values = new Float32Array(length * 3);
  }

  get(frame: number): Vector {
    const at = Math.min(Math.max(frame, 0), this.length - 1) * 3;
    return [this.values[at], this.values[at + 1], this.values[at + 2]];
  }

  set(frame: number, point: Vector): void {
    this.values.set(point, frame * 3);
  }
}

/** Where a foot's ankle and its toes are, frame by frame. Without toes, the ankle stands for both. */
export class FootTrails {
  readonly points: [ankle: Trail, toes: Trail];
  readonly rows: [ankle: number, toes: number];

  constructor(leg: Limb, frameCount: number) {
    this.points = [new Trail(frameCount), new Trail(frameCount)];
    this.rows = [leg.end, leg.body.rows[`${leg.side}Toes`] ?? leg.end];
  }

  record(frame: number, pose: Pose): void {
    for (const index of [0, 1]) this.points[index].set(frame, pose.position(this.rows[index]));
  }
}

export interface FootStudy {
  readonly trails: FootTrails;
  /** For the ankle and the toes: 1 in each frame in which it is planted. */
  readonly planted: Uint8Array[];
}

/** The first and last frame of each run of frames that pass. */
export function runsOf(count: number, passes: (frame: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  for (let frame = 0; frame < count; frame++) {
    if (!passes(frame)) continue;
    const last = runs.at(-1);
    if (last?.[1] === frame - 1) last[1] = frame;
    else runs.push([frame, frame]);
  }
  return runs;
}

function findPlanted(
  trail: Trail,
  up: Vector,
  legLength: number,
  frameTime: number,
  isAnkle: boolean,
): Uint8Array {
  const reach = Math.max(1, Math.round(SPEED_WINDOW / frameTime));
  const speedAt = (frame: number): number => {
    const [before, after] = [Math.max(frame - reach, 0), Math.min(frame + reach, trail.length - 1)];
    return (
      vec3n.distance(trail.get(before), trail.get(after)) /
      ((after - before) * frameTime * legLength)
    );
  };
  const lowest = lowHeight([trail], up);
  const isLow = (frame: number): boolean =>
    vec3n.dot(trail.get(frame), up) - lowest < PLANTED_HEIGHT * legLength * (isAnkle ? 1.5 : 1);

  const planted = new Uint8Array(trail.length);
  for (const [first, last] of runsOf(
    trail.length,
    (frame) => isLow(frame) && speedAt(frame) < PLANTED_SPEED,
  )) {
    if ((last - first + 1) * frameTime >= SHORTEST_CONTACT) planted.fill(1, first, last + 1);
  }
  return planted;
}

/** A height that the lowest of the points is seldom below. */
function lowHeight(trails: Trail[], up: Vector): number {
  const heights = Float32Array.from({ length: trails[0].length }, (_, frame) =>
    Math.min(...trails.map((trail) => vec3n.dot(trail.get(frame), up))),
  );
  return heights.sort()[Math.floor(heights.length * 0.1)];
}

/** Goes through the frames once, and corrects the retargeter's guesses from the rest pose. */
export function studyMotion(
  retargeter: Retargeter,
  frameCount: number,
  frameTime: number,
  poseAt: (frame: number) => Pose,
): FootStudy[] {
  const { source: body } = retargeter;
  const limbs = [...retargeter.arms, ...retargeter.legs].map((pair) => pair.source);
  const legs = limbs.slice(2);
  const bends = limbs.map(() => [0, 0, 0]);
  const feet = legs.map((leg) => new FootTrails(leg, frameCount));
  const hands = retargeter.arms.map(() => new Trail(frameCount));
  const soles = legs.map(() => new Trail(frameCount));

  for (let frame = 0; frame < frameCount; frame++) {
    const pose = poseAt(frame);
    const atRest = (vector: Vector, row: number): Vector =>
      vec3n.transformQuat(vector, quatn.conjugate(turnOf(body, pose, row)));
    for (const [index, limb] of limbs.entries()) {
      const plane = atRest(vec3n.cross(...limb.directions(pose)), limb.root);
      vec3n.addScaled(bends[index], plane, vec3n.lengthSq(plane) / frameCount, bends[index]);
    }
    for (const [side, leg] of legs.entries()) {
      feet[side].record(frame, pose);
      hands[side].set(frame, pose.position(limbs[side].end));
      soles[side].set(frame, atRest(body.up, leg.end));
    }
  }

  for (const [index, limb] of limbs.entries()) {
    // A limb that hardly bends, or only the wrong way, shows nothing of its hinge.
    const isTelling =
      vec3n.length(bends[index]) > 0.01 && vec3n.dot(unit(bends[index]), limb.hinge) > -0.5;
    if (isTelling) limb.hinge = unit(bends[index]);
  }

  // In a handstand, it is the wrists that show the floor.
  const low = lowHeight([...feet.map(({ points }) => points[0]), ...hands], body.up);
  const rest = restAnkleHeight(body);
  // A skeleton that stands on its floor at rest is believed, so that a clip in mid-air stays there.
  const isAirborne =
    rest > -0.02 * body.legLength &&
    low - rest > 0.15 * body.legLength &&
    low - rest < 0.7 * body.legLength;
  retargeter.ankleHeight = isAirborne ? rest : low;

  return feet.map((trails, side) => {
    const planted = trails.points.map((trail, index) =>
      findPlanted(trail, body.up, body.legLength, frameTime, index === 0),
    );
    const isFlat = (frame: number): boolean =>
      planted[0][frame] + planted[1][frame] === 2 &&
      vec3n.dot(trails.points[0].get(frame), body.up) - retargeter.ankleHeight <
        0.03 * body.legLength;
    const sole = [0, 0, 0];
    for (let frame = 0; frame < frameCount; frame++) {
      if (isFlat(frame)) vec3n.add(sole, soles[side].get(frame), sole);
    }
    if (vec3n.length(sole) * frameTime > 0.2 && vec3n.dot(unit(sole), body.up) > 0.7)
      retargeter.soles[side] = unit(sole);
    return { trails, planted };
  });
}
