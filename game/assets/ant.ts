// An ant 2 m long that faces +Z. It walks as real ones do, on two tripods in turn.
import { quat, quatFromEuler, type Vec3, vec3 } from "minamo";
import { ease } from "../../examples/scenery/paint.ts";
import { ANT_WALK_SPEED } from "../src/ants.ts";
import { Builder } from "./builder.ts";
import type { Joint, Motion, Pose, Rig } from "./gltf.ts";

const CHITIN = "#7a2c16";
const DARK = "#3c1810";
const CYCLE_SECONDS = 0.5;
const { sin, PI } = Math;

const LEGS = [-1, 1].flatMap((x) =>
  [0, 1, 2].map((row) => {
    const ahead = 1 - row;
    return {
      name: `${x > 0 ? "Left" : "Right"}${["Front", "Middle", "Hind"][row]}`,
      hip: [0.12 * x, 0.48, 0.05 + 0.17 * ahead] as Vec3,
      knee: [0.5 * x, 0.82, 0.05 + 0.42 * ahead] as Vec3,
      foot: [(0.92 - 0.14 * Math.abs(ahead)) * x, 0, 0.03 + 0.72 * ahead] as Vec3,
      tripod: (row + (x > 0 ? 0 : 1)) % 2,
    };
  }),
);

const JOINTS: Joint[] = [
  { name: "Thorax", position: [0, 0.52, 0] },
  { name: "Head", parent: "Thorax", position: [0, 0.6, 0.38] },
  { name: "Abdomen", parent: "Thorax", position: [0, 0.56, -0.36] },
  ...[-1, 1].flatMap((x): Joint[] => [
    { name: `Jaw${x}`, parent: "Head", position: [0.11 * x, 0.52, 0.78] },
    { name: `Feeler${x}`, parent: "Head", position: [0.08 * x, 0.72, 0.68] },
  ]),
  ...LEGS.flatMap(({ name, hip, knee }): Joint[] => [
    { name: `${name}Femur`, parent: "Thorax", position: hip },
    { name: `${name}Tibia`, parent: `${name}Femur`, position: knee },
  ]),
];

export function buildAnt(): Builder {
  const builder = new Builder();
  const on = (name: string, color = CHITIN): Builder => {
    builder.binding = [JOINTS.findIndex((joint) => joint.name === name), 0, 0];
    return builder.paint("shell", color);
  };
  const limb = (from: Vec3, to: Vec3, radius: number, tip: number): void =>
    builder.loft(
      [
        { at: from, radius },
        { at: to, radius: tip },
      ],
      5,
    );

  on("Thorax").blob([0, 0.5, -0.12], [0, 0.62, 0.42], 0.18, 0.19);
  builder.blob([0, 0.5, -0.3], [0, 0.56, 0.05], 0.12, 0.14, 8);
  builder.blob([0, 0.48, -0.34], [0, 0.72, -0.31], 0.08, 0.07, 6);
  on("Abdomen", DARK).blob([0, 0.62, -0.36], [0, 0.48, -1.2], 0.29, 0.28, 14);
  on("Head").blob([0, 0.68, 0.36], [0, 0.53, 0.84], 0.2, 0.16, 12);
  for (const x of [-1, 1]) {
    on("Head")
      .paint("glow", "#ff4a18")
      .blob([0.165 * x, 0.68, 0.58], [0.15 * x, 0.64, 0.72], 0.035, 0.045, 6);
    on(`Jaw${x}`, DARK);
    limb([0.11 * x, 0.52, 0.76], [0.17 * x, 0.48, 0.94], 0.045, 0.035);
    limb([0.175 * x, 0.48, 0.93], [0.02 * x, 0.45, 1.06], 0.035, 0.004);
    on(`Feeler${x}`, DARK);
    limb([0.08 * x, 0.7, 0.68], [0.26 * x, 1.05, 0.76], 0.014, 0.016);
    limb([0.26 * x, 1.05, 0.76], [0.4 * x, 0.92, 1.22], 0.014, 0.008);
  }
  for (const { name, hip, knee, foot } of LEGS) {
    on(`${name}Femur`).blob(hip, [...vec3.lerp(hip, knee, 1.06)] as Vec3, 0.05, 0.05, 6);
    on(`${name}Tibia`, DARK);
    limb(knee, foot, 0.032, 0.012);
  }
  return builder;
}

/** Turns each leg so that its foot is `moveOf` from where it rests, with the knee up. */
function legRotations(moveOf: (tripod: number, x: number) => Vec3): Pose["rotations"] {
  const rotations: Pose["rotations"] = {};
  for (const { name, hip, knee, foot, tripod } of LEGS) {
    const [femur, tibia] = [vec3.subtract(knee, hip), vec3.subtract(foot, knee)];
    const [upper, lower] = [vec3.length(femur), vec3.length(tibia)];
    const reach = vec3.subtract(vec3.add(foot, moveOf(tripod, Math.sign(hip[0]))), hip);
    const span = Math.min(vec3.length(reach), upper + lower - 1e-3);
    const way = vec3.normalize(reach);
    const along = (span * span + upper * upper - lower * lower) / (2 * span);
    const up = vec3.normalize(vec3.addScaled([0, 1, 0], way, -way[1]));
    const bent = vec3.addScaled(
      vec3.scale(way, along),
      up,
      Math.sqrt(Math.max(0, upper ** 2 - along ** 2)),
    );
    const first = quat.rotationTo(vec3.normalize(femur), vec3.normalize(bent));
    const shin = vec3.transformQuat(
      vec3.subtract(vec3.scale(way, span), bent),
      quat.inverse(first),
    );
    rotations[`${name}Femur`] = first;
    rotations[`${name}Tibia`] = quat.rotationTo(vec3.normalize(tibia), vec3.normalize(shin));
  }
  return rotations;
}

function bodyRotations(phase: number, gape: number, nod: number): Pose["rotations"] {
  const turn = (...angles: Vec3): number[] => quatFromEuler(angles, "yxz");
  const paired = [-1, 1].flatMap((x) => [
    [`Jaw${x}`, turn(0, gape * x, 0)],
    [`Feeler${x}`, turn(0.25 * sin(phase + x), 0.2 * sin(phase * 2) * x, 0)],
  ]);
  return {
    Head: turn(nod, 0.1 * sin(phase), 0),
    Abdomen: turn(0.04 * sin(phase * 2), -0.08 * sin(phase), 0),
    ...Object.fromEntries(paired),
  };
}

function stride(cycle: number): Vec3 {
  const stroke = (ANT_WALK_SPEED * CYCLE_SECONDS) / 2;
  if (cycle < 0.5) return [0, 0, stroke * (0.5 - cycle * 2)];
  return [0, 0.17 * sin((cycle * 2 - 1) * PI), stroke * (ease(cycle * 2 - 1) - 0.5)];
}

function bite(share: number): Pose {
  const lunge = sin(PI * share ** 1.5) * 0.3 - sin(PI * Math.min(1, share * 2.5)) * 0.15;
  const gape = 0.9 * sin(PI * Math.min(1, share * 1.5));
  return {
    rotations: { ...legRotations(() => [0, 0, -lunge]), ...bodyRotations(0, gape, -gape * 0.4) },
    shift: [0, 0, lunge],
  };
}

function die(share: number): Pose {
  const curl = ease(share);
  const Thorax = quatFromEuler([0, 0, PI * curl], "xyz");
  const legs = legRotations((_, x) => [-0.6 * x * curl, 0.1 * curl, 0]);
  return { rotations: { ...legs, Thorax }, shift: [0, 0.4 * sin(PI * curl) - 0.2 * curl, 0] };
}

const MOTIONS: Motion[] = [
  {
    name: "Idle",
    duration: 2,
    poseAt: (share) => ({ rotations: bodyRotations(share * 2 * PI, 0.15, 0) }),
  },
  {
    name: "Walk",
    duration: CYCLE_SECONDS,
    poseAt: (share) => ({
      rotations: {
        ...legRotations((tripod) => stride((share + tripod / 2) % 1)),
        ...bodyRotations(share * 2 * PI, 0.2, 0),
      },
    }),
  },
  { name: "Bite", duration: 0.6, poseAt: bite },
  { name: "Die", duration: 0.7, poseAt: die },
];

export const ANT_RIG: Rig = { joints: JOINTS, motions: MOTIONS };
