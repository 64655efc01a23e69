import type { BoneMap } from "../../animation/retarget/bones.ts";
import { defineBuiltInComponent, type Values } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, entityRef, f32, json, listOf, oneOf, quatf, u32 } from "../../ecs/field.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { Transform } from "../../transform/transform.ts";
import { layers, SIZE } from "../components.ts";

const LIMBS = ["leftArm", "rightArm", "leftLeg", "rightLeg"] as const;
const REGIONS = ["body", "upperBody", "head", ...LIMBS] as const;
export type Region = (typeof REGIONS)[number];

const sided = <Name extends string>(name: Name) => [`left${name}`, `right${name}`] as const;

export const PART_NAMES = [
  ...(["hips", "belly", "chest", "head"] as const),
  ...sided("UpperArm"),
  ...sided("LowerArm"),
  ...sided("UpperLeg"),
  ...sided("LowerLeg"),
  ...sided("Foot"),
] as const;
export type PartName = (typeof PART_NAMES)[number];

const SHARE = { min: 0, max: 1 };

export const Ragdoll = defineBuiltInComponent(
  "Ragdoll",
  {
    /** Turn it off to blend back to the animation. */
    limp: bool(true),
    /** What goes limp. The rest plays on. */
    region: oneOf(...REGIONS),
    /** How hard its muscles pull towards the animation while it is limp. */
    strength: f32(0, SHARE),
    /** Seconds that it takes to blend back. */
    blendTime: f32(0.5, SIZE),
    /** Kilograms. */
    mass: f32(70, { min: 1e-3, max: 1e9 }),
    friction: f32(1.1, SIZE),
    ...layers,
    /** Joint names by bone, for a skeleton that is not recognised without them. */
    bones: json<BoneMap>({}),
    /** The engine keeps the rest. These two tell when it may get up, and from which side. */
    resting: bool(false),
    faceUp: bool(false),
    /** What physics poses, and how much of that shows. */
    active: oneOf("none", ...REGIONS),
    weight: f32(0, SHARE),
    /** Seconds for which it still reels from a hit. */
    flinch: f32(0, SIZE),
    /** Seconds for which it has hardly moved. */
    calm: f32(0, SIZE),
    /** The local pose of the joints that have no part; as it gets up, of all. */
    pose: listOf<number>("numbers", Number.isFinite),
  },
  {
    requires: [Transform],
    inPlay: ["resting", "faceUp", "active", "weight", "flinch", "calm", "pose"],
  },
);

export type RagdollSettings = Values<(typeof Ragdoll)["schema"]>;

/** Every part; and each ragdoll's, worked out again when asked for after a change. */
const Parts = defineResource(
  "RagdollParts",
  (): { all: Set<Entity>; byRagdoll?: Map<Entity, Entity[]> } => ({ all: new Set() }),
);

function noteChange(world: World, part: Entity, isThere: boolean): void {
  const parts = world.resource(Parts);
  if (isThere) parts.all.add(part);
  else parts.all.delete(part);
  parts.byRagdoll = undefined;
}

export const RagdollPart = defineBuiltInComponent(
  "RagdollPart",
  {
    ragdoll: entityRef(),
    name: oneOf(...PART_NAMES),
    /** From the part's rotation to its joint's. */
    offset: quatf(),
    /** A bit for each earlier part that it overlapped at the start, and so passes through. */
    passes: u32(),
  },
  {
    requires: [Transform],
    isEntityInPlay: true,
    onWrite: (world, part) => noteChange(world, part, true),
    onErase: (world, part) => noteChange(world, part, false),
  },
);

const NO_PARTS: readonly Entity[] = [];

export function partsOf(world: World, entity: Entity): readonly Entity[] {
  const parts = world.resource(Parts);
  if (parts.all.size === 0) return NO_PARTS;
  const { ragdoll } = world.store(RagdollPart);
  parts.byRagdoll ??= Map.groupBy(parts.all, (part) => ragdoll[part]);
  return parts.byRagdoll.get(entity)?.filter((part) => world.isAlive(part)) ?? NO_PARTS;
}
