import type { Vec3 } from "minamo";

export interface Joint {
  name: string;
  parent: string | undefined;
  /** At rest, in model space. No joint is rotated at rest, and the figure faces +Z. */
  position: Vec3;
}

/** Each side's name, and the sign of its x. */
export const SIDES = [
  ["Left", 1],
  ["Right", -1],
] as const;

const joint = (name: string, parent: string | undefined, ...position: Vec3): Joint => ({
  name,
  parent,
  position,
});

export const JOINTS: Joint[] = [
  joint("Hips", undefined, 0, 0.62, 0),
  joint("Spine", "Hips", 0, 0.74, 0),
  joint("Chest", "Spine", 0, 0.88, 0),
  joint("Head", "Chest", 0, 1.05, 0),
  joint("Antenna", "Head", 0, 1.42, 0),
  ...SIDES.flatMap(([side, x]) => [
    joint(`${side}Arm`, "Chest", 0.235 * x, 0.95, 0),
    joint(`${side}ForeArm`, `${side}Arm`, 0.235 * x, 0.77, 0),
    joint(`${side}Hand`, `${side}ForeArm`, 0.235 * x, 0.6, 0),
    joint(`${side}UpLeg`, "Hips", 0.1 * x, 0.58, 0),
    joint(`${side}Leg`, `${side}UpLeg`, 0.1 * x, 0.34, 0),
    joint(`${side}Foot`, `${side}Leg`, 0.1 * x, 0.1, 0),
  ]),
];

export function jointIndex(name: string): number {
  return JOINTS.findIndex((candidate) => candidate.name === name);
}
