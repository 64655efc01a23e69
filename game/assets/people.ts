// A person 1.72 m tall, who faces +Z with arms hanging.
import type { Vec3 } from "minamo";
import { type Binding, Builder, type Ring } from "./builder.ts";
import type { Joint } from "./gltf.ts";

export const SIDES = [
  ["Left", 1],
  ["Right", -1],
] as const;
export const LEG = { hip: 0.9, knee: 0.49, ankle: 0.08 };

const joint = (name: string, parent: string | undefined, ...position: Vec3): Joint => ({
  name,
  parent,
  position,
});

export const PERSON_JOINTS: Joint[] = [
  joint("Hips", undefined, 0, 0.96, 0),
  joint("Spine", "Hips", 0, 1.08, 0),
  joint("Chest", "Spine", 0, 1.26, 0),
  joint("Neck", "Chest", 0, 1.45, 0),
  joint("Head", "Neck", 0, 1.53, 0),
  ...SIDES.flatMap(([side, x]) => [
    joint(`${side}Arm`, "Chest", 0.19 * x, 1.39, 0),
    joint(`${side}ForeArm`, `${side}Arm`, 0.215 * x, 1.11, 0),
    joint(`${side}Hand`, `${side}ForeArm`, 0.225 * x, 0.87, 0),
    joint(`${side}UpLeg`, "Hips", 0.09 * x, LEG.hip, 0),
    joint(`${side}Leg`, `${side}UpLeg`, 0.09 * x, LEG.knee, 0),
    joint(`${side}Foot`, `${side}Leg`, 0.09 * x, LEG.ankle, 0),
  ]),
];

export interface Outfit {
  coat: string;
  sash: string;
  trousers: string;
  skin: string;
  hair: string;
  head: "hat" | "bun" | "cap";
}

export const OUTFITS: Record<string, Outfit> = {
  lamplighter: {
    coat: "#c8402c",
    sash: "#f0d9a0",
    trousers: "#2c3450",
    skin: "#e2b08c",
    hair: "#231a18",
    head: "hat",
  },
  baker: {
    coat: "#e6dfcf",
    sash: "#a8573c",
    trousers: "#6b5844",
    skin: "#c68d66",
    hair: "#3a2a1e",
    head: "cap",
  },
  weaver: {
    coat: "#4f86b8",
    sash: "#f2c14e",
    trousers: "#3a3f55",
    skin: "#eec4a4",
    hair: "#1c1718",
    head: "bun",
  },
  fisher: {
    coat: "#5c9468",
    sash: "#dcd2b4",
    trousers: "#4a4038",
    skin: "#8f5c3e",
    hair: "#181414",
    head: "hat",
  },
  scholar: {
    coat: "#8560a8",
    sash: "#d9d9e0",
    trousers: "#2f2a3c",
    skin: "#dcae8e",
    hair: "#b9b9bd",
    head: "bun",
  },
  ringer: {
    coat: "#d9a13a",
    sash: "#6a2f2a",
    trousers: "#4a3a2e",
    skin: "#b07a54",
    hair: "#5a2f1a",
    head: "cap",
  },
};

const BOOTS = "#3a2a20";
const indexOf = (name: string): number => PERSON_JOINTS.findIndex((each) => each.name === name);
const bind = (first: string, second = first, share = 0): Binding => [
  indexOf(first),
  indexOf(second),
  share,
];

/** Rows of height, half width, half depth and, optionally, more of a ring. */
function stack(rows: [number, number, number, Partial<Ring>?][], x = 0, z = 0): Ring[] {
  return rows.map(([y, radius, depth, more]) => ({ at: [x, y, z], radius, depth, ...more }));
}

function addTorso(builder: Builder, { coat, sash, skin }: Outfit): void {
  builder.loft(
    stack([
      [0.8, 0.185, 0.14, { color: coat, binding: bind("Hips") }],
      [0.92, 0.178, 0.128],
      [1.01, 0.152, 0.112],
      [1.015, 0.158, 0.118, { color: sash }],
      [1.1, 0.15, 0.113, { binding: bind("Hips", "Spine", 0.6) }],
      [1.105, 0.144, 0.107, { color: coat }],
      [1.2, 0.158, 0.118, { binding: bind("Spine", "Chest", 0.4) }],
      [1.3, 0.175, 0.122, { binding: bind("Chest") }],
      [1.39, 0.185, 0.1],
      [1.44, 0.13, 0.08],
      [1.46, 0.05, 0.05, { color: skin }],
      [1.56, 0.042, 0.046, { binding: bind("Neck", "Head", 0.5) }],
    ]),
    14,
  );
  builder.loft(
    stack([
      [1.42, 0.08, 0.085, { color: sash, binding: bind("Chest") }],
      [1.46, 0.092, 0.095],
      [1.5, 0.06, 0.065],
    ]),
    10,
  );
}

function addHead(builder: Builder, { skin, hair, sash, head }: Outfit): void {
  builder.loft(
    stack(
      [
        [1.495, 0, 0, { color: skin, binding: bind("Head"), at: [0, 1.495, 0.045] }],
        [1.515, 0.045, 0.05, { at: [0, 1.515, 0.035] }],
        [1.56, 0.068, 0.08],
        [1.62, 0.078, 0.09],
        [1.68, 0.068, 0.08],
        [1.72, 0, 0],
      ],
      0,
      0.012,
    ),
    12,
    [0, 1, 0],
  );
  builder.blob([0, 1.615, 0.094], [0, 1.568, 0.104], 0.012, 0.012, 5);
  for (const [, x] of SIDES) {
    builder
      .paint("plain", "#1a1214")
      .blob([0.032 * x, 1.6, 0.091], [0.032 * x, 1.624, 0.092], 0.009, 0.005, 5);
    builder
      .paint("plain", hair)
      .rod([0.016 * x, 1.637, 0.099], [0.052 * x, 1.636, 0.083], 0.004, 3);
  }
  builder.paint("plain", "#9a4a42").rod([-0.017, 1.548, 0.094], [0.017, 1.548, 0.094], 0.004, 3);
  builder.paint("plain", hair).blob([0, 1.53, -0.055], [0, 1.738, 0.03], 0.088, 0.088, 12);
  if (head === "bun") builder.blob([0, 1.69, -0.06], [0, 1.78, -0.12], 0.05);
  if (head === "cap")
    builder.paint("plain", sash).lathe(
      [0, 1.67, 0.005],
      [
        [0.095, 0],
        [0.105, 0.04],
        [0.07, 0.085],
        [0, 0.095],
      ],
    );
  if (head === "hat")
    builder.paint("plain", "#d2b070").lathe(
      [0, 1.675, 0],
      [
        [0, 0.02],
        [0.25, -0.005],
        [0.255, 0],
        [0.11, 0.075],
        [0, 0.14],
      ],
      16,
    );
}

function addLimbs(builder: Builder, outfit: Outfit, side: string, x: number): void {
  const [arm, foreArm, hand] = ["Arm", "ForeArm", "Hand"].map((part) => side + part);
  const [thigh, shin, foot] = ["UpLeg", "Leg", "Foot"].map((part) => side + part);
  const sleeve = stack([
    [0.89, 0.026, 0.028, { color: outfit.skin, binding: bind(foreArm) }],
    [0.95, 0.03, 0.032],
    [0.945, 0.052, 0.056, { color: outfit.coat }],
    [1.06, 0.05, 0.054],
    [1.11, 0.049, 0.053, { binding: bind(foreArm, arm, 0.5) }],
    [1.18, 0.052, 0.056, { binding: bind(arm) }],
    [1.35, 0.056, 0.062],
    [1.41, 0.045, 0.055, { binding: bind(arm, "Chest", 0.3) }],
    [1.435, 0, 0],
  ]);
  builder.loft(
    sleeve.map((ring) => ({
      ...ring,
      at: [(0.225 - 0.17 * (ring.at[1] - 0.87) ** 2) * x, ring.at[1], 0],
    })),
    8,
  );
  builder.binding = bind(hand);
  builder
    .paint("plain", outfit.skin)
    .blob([0.226 * x, 0.9, 0], [0.222 * x, 0.76, 0.005], 0.022, 0.04, 7);
  builder.blob([0.218 * x, 0.87, 0.02], [0.205 * x, 0.8, 0.058], 0.013, 0.013, 5);
  builder.loft(
    stack(
      [
        [0.05, 0.04, 0.048, { color: BOOTS, binding: bind(foot) }],
        [0.13, 0.038, 0.044, { binding: bind(shin) }],
        [0.3, 0.054, 0.06],
        [0.305, 0.058, 0.064, { color: outfit.trousers }],
        [0.43, 0.062, 0.068],
        [0.49, 0.062, 0.068, { binding: bind(shin, thigh, 0.5) }],
        [0.57, 0.07, 0.076, { binding: bind(thigh) }],
        [0.69, 0.08, 0.088],
        [0.68, 0.1, 0.125, { color: outfit.coat }],
        [0.82, 0.094, 0.12],
        [0.95, 0.07, 0.09, { binding: bind(thigh, "Hips", 0.7) }],
      ],
      0.09 * x,
    ),
    10,
  );
  builder.binding = bind(foot);
  builder
    .paint("plain", BOOTS)
    .blob([0.09 * x, 0.045, -0.075], [0.095 * x, 0.03, 0.18], 0.048, 0.04, 8);
}

export function buildPerson(outfit: Outfit): Builder {
  const builder = new Builder();
  addTorso(builder, outfit);
  addHead(builder, outfit);
  for (const [side, x] of SIDES) addLimbs(builder, outfit, side, x);
  return builder;
}
