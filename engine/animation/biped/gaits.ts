// What is measured once from a biped's skeleton and clips.
import { vec3n } from "wgpu-matrix";
import type { Armature } from "../../assets/armature.ts";
import type { Clip } from "../../assets/clip.ts";
import type { AnimationGraph } from "../graph/definition.ts";
import { Pose } from "../pose.ts";
import { LEG, SIDES } from "../retarget/bones.ts";
import { findHumanoid, type Humanoid } from "../retarget/humanoid.ts";
import { Limb } from "../retarget/limb.ts";
import { sampleClip } from "../sample-clip.ts";

/** In the model's space and units. */
export interface Gaits {
  readonly body: Humanoid;
  readonly legs: Limb[];
  readonly walkSpeed: number;
  readonly topSpeed: number;
  /** The height below which an ankle is on the ground. */
  readonly plantedBelow: number;
  readonly graph: AnimationGraph;
}

const SAMPLES = 60;
/** As parts of the leg's length. */
const MOST_TRAVEL = 0.15;
const CONTACT_MARGIN = 0.045;

/** The speed at which the ground passes under the feet while they are low and moving back. */
function groundSpeed(body: Humanoid, legs: Limb[], clip: Clip): number {
  const pose = new Pose(body.tree.skeleton);
  const [start, end] = [0, clip.duration].map((time) => [
    ...sampleClip(clip, time, pose).position(body.hips),
  ]);
  if (vec3n.distance(start, end) > body.legLength * MOST_TRAVEL) {
    throw new Error(`The clip "${clip.name}" travels. Pass it through keepInPlace first.`);
  }
  const frames = Array.from({ length: SAMPLES + 1 }, (_, frame) => {
    sampleClip(clip, (clip.duration * frame) / SAMPLES, pose);
    return legs.map(({ end }) => vec3n.subtract(pose.position(end), pose.position(body.hips)));
  });
  const strokes = frames
    .slice(1)
    .flatMap((ankles, frame) =>
      ankles.map((ankle, side) => ({
        height: ankle[1],
        back: vec3n.dot(vec3n.subtract(frames[frame][side], ankle), body.forward),
      })),
    )
    .filter(({ back }) => back > 0)
    .sort((a, b) => a.height - b.height);
  const lowest = strokes.slice(0, Math.ceil(strokes.length * 0.6));
  const speed =
    ((lowest.reduce((sum, { back }) => sum + back, 0) / lowest.length) * SAMPLES) / clip.duration;
  if (speed > body.legLength * 0.01) return speed;
  throw new Error(`The feet take no steps in the clip "${clip.name}".`);
}

function measure(armature: Armature, idle: string, moving: string[]): Gaits {
  const body = findHumanoid(armature.skeleton);
  const legs = SIDES.map((side) => new Limb(body, side, LEG));
  const speeds = moving.map((name) => groundSpeed(body, legs, armature.clip(name)));
  if (speeds[1] <= speeds[0])
    throw new Error(`The clip "${moving[1]}" is no faster than "${moving[0]}".`);
  const standing = sampleClip(armature.clip(idle), 0, new Pose(armature.skeleton));
  const ankleHeight = Math.max(...legs.map(({ end }) => standing.position(end)[1]));
  const points = [
    { clip: idle, at: 0, matched: false },
    ...moving.map((clip, index) => ({ clip, at: speeds[index] })),
  ];
  return {
    body,
    legs,
    walkSpeed: speeds[0],
    topSpeed: Math.max(...speeds),
    plantedBelow: ankleHeight + body.legLength * CONTACT_MARGIN,
    graph: {
      parameters: { speed: 0, pace: 1 },
      states: { locomotion: { blend: "speed", points, speed: "pace" } },
    },
  };
}

/** Whether a Biped made the whole graph. It goes by shape, as the graph may come from a file. */
export function holdsOnlyGaits({ states, layers }: AnimationGraph): boolean {
  const { locomotion } = states;
  if (!locomotion || layers?.length || Object.keys(states).length > 1) return false;
  return "blend" in locomotion && locomotion.blend === "speed" && locomotion.speed === "pace";
}

const measured = new WeakMap<Armature, Map<string, Gaits>>();

export function gaitsOf(armature: Armature, idle: string, walk: string, run: string): Gaits {
  const byClips = measured.get(armature) ?? new Map<string, Gaits>();
  measured.set(armature, byClips);
  const key = `${idle}\n${walk}\n${run}`;
  const gaits = byClips.get(key) ?? measure(armature, idle, run ? [walk, run] : [walk]);
  byClips.set(key, gaits);
  return gaits;
}
