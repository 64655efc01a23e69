// Turns goal entities into edits of a pose.
import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Armature } from "../../assets/armature.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { unit, type Vector } from "../../math/rotations.ts";
import { reportFault } from "../../transform/faults.ts";
import { getDisplayedMatrix, getWorldMatrix } from "../../transform/world-space.ts";
import { guardEdits } from "../guard-edits.ts";
import { Pose } from "../pose.ts";
import type { ChainGoal, IkTarget } from "./chain-solver.ts";
import { ChainIk, GoalsByRig, LookAtIk, TwoBoneIk } from "./components.ts";
import { solveLookAt } from "./look-at.ts";
import { solveChain } from "./solve-chain.ts";
import { solveTwoBone } from "./two-bone.ts";

export type PoseEdit = (pose: Pose) => void;

/** As simulated for an `alpha` of 1, and otherwise as drawn. */
export function matrixAt(world: World, entity: Entity, alpha: number): Float32Array {
  return alpha === 1 ? getWorldMatrix(world, entity) : getDisplayedMatrix(world, entity);
}

/** Lets an edit turn the joints by only `weight` of what it would. */
function partly(weight: number, edit: PoseEdit): PoseEdit {
  if (weight === 1) return edit;
  return (pose) => {
    const before = pose.skeleton.names.map((_, row) => pose.localRotation(row));
    edit(pose);
    for (const [row, rotation] of before.entries()) {
      pose.setLocalRotation(row, quatn.slerp(rotation, pose.localRotation(row), weight));
    }
  };
}

type Placer = (entity: Entity) => Float32Array;

const originOf = (matrix: Float32Array): Vector => [matrix[12], matrix[13], matrix[14]];

const TWIST_BONE = /twist|(?<![tc])roll|^DEF-.*\.\d{3}$/i;

function jointAbove({ skeleton: { parents, names } }: Armature, row: number): number {
  let above = parents[row] ?? -1;
  while (above >= 0 && TWIST_BONE.test(names[above])) above = parents[above];
  return above;
}

function twoBoneEdit(world: World, goal: Entity, armature: Armature, place: Placer): PoseEdit {
  const { joint, pole, weight, ...named } = world.get(goal, TwoBoneIk);
  const end = armature.jointRow(joint);
  const middle = named.middle ? armature.jointRow(named.middle) : jointAbove(armature, end);
  const root = named.root ? armature.jointRow(named.root) : jointAbove(armature, middle);
  if (!(root >= 0 && root < middle && middle < end))
    throw new Error(`TwoBoneIk needs two joints above "${joint}".`);
  const limb = {
    root,
    middle,
    end,
    target: originOf(place(goal)),
    pole: pole === NO_ENTITY ? undefined : originOf(place(pole)),
  };
  return partly(weight, (pose) => solveTwoBone(pose, limb));
}

function lookAtEdit(world: World, goal: Entity, armature: Armature, place: Placer): PoseEdit {
  const { joint: name, forward, weight, maxAngle, chainLength } = world.get(goal, LookAtIk);
  const joint = armature.jointRow(name);
  const axis = vec3n.transformQuat(
    forward,
    quatn.conjugate(new Pose(armature.skeleton).rotation(joint)),
  );
  const look = { joint, axis, target: originOf(place(goal)), maxAngle, chainLength };
  return partly(weight, (pose) => solveLookAt(pose, look));
}

/** Among goals of one root, weights are priorities; the greatest is how much of the result shows. */
function chainEdit(world: World, goals: Entity[], armature: Armature, place: Placer): PoseEdit {
  const settings = goals.map((goal) => world.get(goal, ChainIk));
  const strongest = Math.max(...settings.map(({ weight }) => weight));
  const targets = settings.map(({ joint, reaches, axis, weight }, index): IkTarget => {
    const matrix = place(goals[index]);
    const direction = unit([-matrix[8], -matrix[9], -matrix[10]]);
    return {
      joint: armature.jointRow(joint),
      weight: weight / strongest,
      ...(reaches && { position: originOf(matrix) }),
      ...(vec3n.length(axis) > 0 && { axis: unit(axis), direction }),
    };
  });
  const limits = Object.assign({}, ...settings.map((each) => each.limits));
  // Shaken restarts could pick another answer in each frame.
  const chain: ChainGoal = { root: armature.jointRow(settings[0].root), targets, limits, runs: 1 };
  return partly(strongest, (pose) => solveChain(pose, chain));
}

/** Chains come first, then limbs, then looks, as each of those may carry the next. */
export function goalEdits(
  world: World,
  rig: Entity,
  armature: Armature,
  alpha: number,
): PoseEdit[] {
  const byRig = world.resource(GoalsByRig);
  const goals = [...(byRig.get(rig) ?? [])].filter((goal) => world.isAlive(goal));
  const [chains, limbs, looks] = [ChainIk, TwoBoneIk, LookAtIk].map((type) =>
    goals.filter(
      (goal) => world.has(goal, type) && world.store(type as typeof TwoBoneIk).rig[goal] === rig,
    ),
  );
  const current = new Set([...chains, ...limbs, ...looks]);
  if (current.size === 0) byRig.delete(rig);
  else byRig.set(rig, current);

  const modelFromWorld = mat4.inverse(matrixAt(world, rig, alpha));
  if (!modelFromWorld.every(Number.isFinite)) return [];
  const place: Placer = (entity) => mat4.multiply(modelFromWorld, matrixAt(world, entity, alpha));
  const { root, joint, weight } = world.store(ChainIk);
  const hasJoint = (goal: Entity): boolean => {
    try {
      return armature.jointRow(joint[goal]) >= 0;
    } catch (error) {
      reportFault(world, goal, "ChainIk", error);
      return false;
    }
  };
  const groups = Map.groupBy(
    chains.filter((goal) => weight[goal] > 0 && hasJoint(goal)),
    (goal) => root[goal],
  );
  // A fault is the goal's own, and leaves the rig's other goals working.
  return [
    ...[...groups.values()].flatMap((group) =>
      guardEdits(world, group[0], "ChainIk", () => [chainEdit(world, group, armature, place)]),
    ),
    ...limbs.flatMap((goal) =>
      guardEdits(world, goal, "TwoBoneIk", () => [twoBoneEdit(world, goal, armature, place)]),
    ),
    ...looks.flatMap((goal) =>
      guardEdits(world, goal, "LookAtIk", () => [lookAtEdit(world, goal, armature, place)]),
    ),
  ];
}
