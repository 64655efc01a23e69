export const SIDES = ["left", "right"] as const;
export const FINGERS = ["Thumb", "Index", "Middle", "Ring", "Little"] as const;
export const ARM = ["UpperArm", "LowerArm", "Hand"] as const;
export const LEG = ["UpperLeg", "LowerLeg", "Foot"] as const;

export type Side = (typeof SIDES)[number];
export type Finger = (typeof FINGERS)[number];
export type LimbBones = typeof ARM | typeof LEG;

type SidedBone = LimbBones[number] | "Shoulder" | "Toes" | `${Finger}${1 | 2 | 3}`;

/** The spine and the neck are whatever lies between these. */
export type BoneName = "hips" | "head" | `${Side}${SidedBone}`;

/** Joint names by bone. Null says that the skeleton has no such bone. */
export type BoneMap = Partial<Record<BoneName, string | null>>;
/** Skeleton rows by bone. */
export type BoneRows = Partial<Record<BoneName, number>>;

export const fingerBones = (side: Side, finger: Finger): BoneName[] =>
  ([1, 2, 3] as const).map((segment): BoneName => `${side}${finger}${segment}`);

export const REQUIRED_BONES = SIDES.flatMap((side) =>
  [...ARM, ...LEG].map((bone): BoneName => `${side}${bone}`),
);

/** Every bone that a bone map can name. */
export const BONE_NAMES: readonly BoneName[] = [
  "hips",
  "head",
  ...REQUIRED_BONES,
  ...SIDES.flatMap((side): BoneName[] => [`${side}Shoulder`, `${side}Toes`]),
  ...SIDES.flatMap((side) => FINGERS.flatMap((finger) => fingerBones(side, finger))),
];
