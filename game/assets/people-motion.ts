// Legs are solved from where the feet should be, so that a planted foot moves at one speed.
// No arm is ever both raised and straight: held so, even for a frame, it looks like a salute.
import { quatFromEuler, type Vec3 } from "minamo";
import { ease } from "../../examples/scenery/paint.ts";
import type { Motion, Pose } from "./gltf.ts";
import { LEG, SIDES } from "./people.ts";

/** About X, Y and Z. A positive X swings a hanging limb backwards. */
type Angles = Record<string, Vec3>;

interface Stance {
  angles: Angles;
  /** Of the hips, from their rest. */
  lift: number;
  /** For each side: the ankle's lead, its height above standing, and the toes' dip. */
  feet: Vec3[];
}

const { sin, cos, PI } = Math;
const BONE = LEG.hip - LEG.knee;
const STANDING: Vec3[] = [
  [0.02, 0, 0],
  [-0.02, 0, 0],
];

function poseOf({ angles, lift, feet }: Stance): Pose {
  const all = { ...angles };
  for (const [index, [side]] of SIDES.entries()) {
    const [lead, height, dip] = feet[index];
    const drop = BONE * 2 + lift - height;
    const bend = Math.acos(Math.min(0.998, Math.hypot(lead, drop) / (BONE * 2)));
    const thigh = -Math.atan2(lead, drop) - bend;
    all[`${side}UpLeg`] = [thigh, -(angles.Hips?.[1] ?? 0), 0];
    all[`${side}Leg`] = [bend * 2, 0, 0];
    all[`${side}Foot`] = [dip - thigh - bend * 2, 0, 0];
  }
  const rotations = Object.entries(all).map(([name, turn]) => [name, quatFromEuler(turn, "yxz")]);
  return { rotations: Object.fromEntries(rotations), shift: [0, lift, 0] };
}

function arms(swing: (x: number) => number, spread: number, elbow: number): Angles {
  const each = SIDES.flatMap(([side, x]) => [
    [`${side}Arm`, [swing(x), 0, spread * x]],
    [`${side}ForeArm`, [-elbow + Math.min(0, swing(x)) * 0.4, 0, 0]],
  ]);
  return Object.fromEntries(each);
}

/** The left foot lands at 0, and stays down for `contact` of the cycle. */
function gait(share: number, contact: number, stroke: number, vigour: number): Stance {
  const footAt = (cycle: number): Vec3 => {
    const back = stroke * (0.5 + 0.1 * vigour);
    if (cycle < contact) {
      const pushOff = ease((cycle / contact - 0.65) / 0.35);
      return [stroke * (1 - cycle / contact) - back, pushOff * 0.03, pushOff * 0.3];
    }
    const swing = (cycle - contact) / (1 - contact);
    const lead = stroke * ease(swing) - back - vigour * 0.17 * sin(swing * 2 * PI);
    const height = (0.08 + 0.27 * vigour) * sin(PI * swing ** 0.75) + 0.03 * (1 - swing);
    return [
      lead,
      height,
      0.3 * (1 - swing) +
        (0.25 + 0.7 * vigour) * sin(PI * swing ** 0.6) -
        0.2 * swing ** 3 * (1 - swing) * 8,
    ];
  };
  const phase = share * 2 * PI;
  const angles: Angles = {
    Hips: [0, -0.1 * cos(phase), 0],
    Spine: [0.04 + 0.2 * vigour, (0.16 + 0.12 * vigour) * cos(phase), 0],
    Head: [-0.03 - 0.15 * vigour, -(0.06 + 0.1 * vigour) * cos(phase), 0],
    ...arms((x) => (0.38 + 0.42 * vigour) * cos(phase) * x, 0.1, 0.25 + 1.1 * vigour),
  };
  const bounce = (0.02 - 0.055 * vigour) * cos(2 * phase - contact * 2 * PI);
  return {
    angles,
    lift: -0.05 - 0.02 * vigour + bounce,
    feet: [footAt(share % 1), footAt((share + 0.5) % 1)],
  };
}

function idle(share: number): Stance {
  const [phase, breath] = [share * 2 * PI, sin(share * 4 * PI)];
  const angles: Angles = {
    Chest: [0.02 * breath, 0.05 * sin(phase), 0],
    Head: [-0.02 * breath, 0.35 * sin(phase), 0],
    ...arms(() => 0.04, 0.11 + 0.012 * breath, 0.22),
  };
  return { angles, lift: -0.012, feet: STANDING };
}

const over = (stance: Stance, angles: Angles): Stance => ({
  ...stance,
  angles: { ...stance.angles, ...angles },
});

function leap(share: number): Stance {
  const tuck = sin(PI * (0.15 + 0.7 * share));
  const angles: Angles = {
    Spine: [0.15, 0, 0],
    ...arms((x) => 0.5 * x * tuck - 0.2, 0.3 + 0.5 * share, 0.8),
  };
  return {
    angles,
    lift: 0,
    feet: [
      [0.25, 0.32 * tuck, 0.2],
      [-0.22, 0.22 * tuck, 0.7],
    ],
  };
}

/** Underarm. */
function hurl(share: number): Stance {
  const [back, forth, rest] = [
    ease(share / 0.25),
    ease((share - 0.25) / 0.25),
    ease((share - 0.65) / 0.35),
  ];
  const twist = (-0.6 * back + 1.05 * forth) * (1 - rest);
  return over(idle(0), {
    Chest: [0.25 * forth * (1 - rest), twist, 0],
    Head: [0, -twist, 0],
    RightArm: [(0.9 * back - 1.9 * forth) * (1 - rest), 0, -0.2],
    RightForeArm: [(-0.3 * back - 0.9 * forth) * (1 - rest) - 0.2, 0, 0],
  });
}

function cower(share: number): Stance {
  const angles: Angles = {
    Spine: [0.45, 0, 0],
    Chest: [0.2, 0.03 * sin(share * 16 * PI), 0],
    Head: [-0.3, 0.5 * sin(share * 2 * PI), 0],
    ...arms(() => -1.1, -0.1, 1.7),
  };
  return {
    angles,
    lift: -0.46,
    feet: [
      [0.2, 0, 0],
      [0.08, 0, 0],
    ],
  };
}

/** `at` gives a side's upper arm as if it were the left, and the bend of its elbow. */
function bentArms(at: (x: number) => [upper: Vec3, elbow: number]): Angles {
  const each = SIDES.flatMap(([side, x]) => {
    const [[swing, turn, spread], elbow] = at(x);
    return [
      [`${side}Arm`, [swing, turn * x, spread * x]],
      [`${side}ForeArm`, [-elbow, 0, 0]],
    ];
  });
  return Object.fromEntries(each);
}

/** Both hands lift the lantern towards the lamp. */
function reach(share: number): Stance {
  const sway = 0.05 * sin(share * 2 * PI);
  return over(idle(0), {
    Head: [-0.5, 0, 0],
    ...bentArms(() => [[-1.05 + sway, -0.4, 0], 1.35]),
  });
}

/** Both hands beckon, in turn. */
function wave(share: number): Stance {
  const beat = sin(share * 4 * PI);
  return over(idle(0), {
    Chest: [0, 0, 0.07 * sin(share * 2 * PI)],
    ...bentArms((x) => [[-0.65, 0.45, 0.1], 1.85 + 0.45 * beat * x]),
  });
}

/** Two hops, with a clap at the top of each. */
function clap(share: number): Stance {
  const bounce = -cos(share * 4 * PI);
  const [sway, air] = [sin(share * 2 * PI), Math.max(0, bounce) * 0.13];
  const angles: Angles = {
    Spine: [0.04 - 0.08 * bounce, 0.15 * sway, 0.08 * sway],
    Head: [-0.15, 0, 0.12 * sway],
    ...bentArms(() => [[-0.5, -0.12 - 0.4 * bounce, 0], 1.55]),
  };
  const foot = ([lead]: Vec3): Vec3 => [lead, air * 1.3, air * 3];
  return { angles, lift: -0.02 + 0.12 * bounce, feet: STANDING.map(foot) };
}

/** Hands on hips, hopping from foot to foot. */
function jig(share: number): Stance {
  const step = sin(share * 2 * PI);
  const air = Math.max(0, -cos(share * 4 * PI)) * 0.06;
  const angles: Angles = {
    Hips: [0, 0.2 * step, 0],
    Spine: [0, -0.1 * step, 0.14 * step],
    Head: [-0.12, 0, 0.1 * step],
  };
  for (const [side, x] of SIDES) {
    angles[`${side}Arm`] = [0.15, 0, 0.75 * x];
    angles[`${side}ForeArm`] = [-0.35, 0, -1.55 * x];
  }
  const feet = SIDES.map(([, x]): Vec3 => {
    const kick = Math.max(0, step * x);
    return [0.14 * kick, air + 0.27 * kick, 0.5 * kick];
  });
  return { angles, lift: -0.03 - 0.07 * cos(share * 4 * PI), feet };
}

const STANCES: [name: string, duration: number, at: (share: number) => Stance][] = [
  ["Idle", 4, idle],
  ["Walk", 1, (share) => gait(share, 0.58, 0.72, 0)],
  ["Run", 0.62, (share) => gait(share, 0.3, 0.8, 1)],
  ["Jump", 0.6, leap],
  ["Throw", 0.6, hurl],
  ["Reach", 1, reach],
  ["Wave", 1.2, wave],
  ["Cower", 2, cower],
  ["Clap", 1, clap],
  ["Jig", 1, jig],
];

export const PERSON_MOTIONS: Motion[] = STANCES.map(([name, duration, at]) => ({
  name,
  duration,
  poseAt: (share) => poseOf(at(share)),
}));
