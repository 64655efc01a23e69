// Bones by topology and proportion alone: a body is two pairs of long, matching branches.
import { vec3n } from "wgpu-matrix";
import { across, angleBetween, directionTo, type Vector } from "../../math/rotations.ts";
import { ARM, type BoneRows, FINGERS, fingerBones, LEG, SIDES, type Side } from "./bones.ts";
import { cheapest, type JointTree } from "./joint-tree.ts";
import { nearestAxis } from "./stance.ts";

const MOST_LEAVES = 96;

/** Two branches from one joint, each from just below it down to a leaf. */
interface Pair {
  readonly fork: number;
  readonly branches: [number[], number[]];
  readonly length: number;
  readonly score: number;
}

function findPairs(tree: JointTree): Pair[] {
  const leaves = tree.rows.filter((row) => tree.children[row].length === 0);
  const farthest = leaves
    .sort((a, b) => tree.distances[b] - tree.distances[a])
    .slice(0, MOST_LEAVES);
  const pairs: Pair[] = [];
  for (const [index, a] of farthest.entries()) {
    for (const b of farthest.slice(0, index)) {
      const fork = tree.commonAncestor(a, b);
      if (fork < 0) continue;
      const branches: Pair["branches"] = [tree.path(fork, a), tree.path(fork, b)];
      const [first, second] = [a, b].map((leaf) => tree.distances[leaf] - tree.distances[fork]);
      const mismatch = Math.abs(first - second) / Math.max(first, second);
      const isTwin =
        branches[0].length >= 3 && branches[0].length === branches[1].length && mismatch < 0.12;
      if (isTwin)
        pairs.push({
          fork,
          branches,
          length: first,
          score: Math.min(first, second) * (1 - mismatch * 3),
        });
    }
  }
  return pairs.sort((a, b) => b.score - a.score);
}

/** Of an axis or its opposite, the one nearest to `direction`; `direction` itself if none is near. */
export function snapToAxis(direction: Vector): Vector {
  const axis = nearestAxis(direction);
  return vec3n.dot(direction, axis) > 0.9 ? axis : direction;
}

/** Of a leg in any pose: the two bones in a row of which the shorter is longest. */
function pickFoldedLeg(tree: JointTree, branch: number[]): number[] {
  const triples = branch.slice(2).map((_, index) => branch.slice(index, index + 3));
  const costOf = ([hip, knee, ankle]: number[]): number =>
    -Math.min(tree.gap(hip, knee), tree.gap(knee, ankle));
  return cheapest(triples, costOf) as number[];
}

/** The hip, the knee and the ankle, by their heights. */
function pickLeg(tree: JointTree, branch: number[], up: Vector): number[] {
  const heights = branch.map((row) => vec3n.dot(tree.at(row), up));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const length = tree.distances[branch[branch.length - 1]] - tree.distances[branch[0]];
  if (high - low < length * 0.7) return pickFoldedLeg(tree, branch);
  const share = (index: number): number => (heights[index] - low) / (high - low);
  const places = [...branch.keys()];
  const ankle = Math.max(
    places.findIndex((index) => share(index) < 0.22),
    2,
  );
  const hip =
    cheapest(
      places.filter((index) => index < ankle - 1 && share(index) > 0.82),
      share,
    ) ?? 0;
  const fromMiddle = (index: number): number =>
    Math.abs(tree.gap(branch[hip], branch[index]) - tree.gap(branch[index], branch[ankle]));
  const knee = cheapest(places.slice(hip + 1, ankle), fromMiddle) ?? hip + 1;
  return [branch[hip], branch[knee], branch[ankle]];
}

/** The shoulder, the elbow and the wrist: the three joints with the most human proportions. */
function pickArm(
  tree: JointTree,
  { fork, branches }: Pair,
  side: number,
  legLength: number,
): number[] {
  const branch = branches[side].slice(0, 24);
  const triples = branch.flatMap((_, end) =>
    branch
      .slice(0, end)
      .flatMap((_, middle) => branch.slice(0, middle).map((_, top) => [top, middle, end])),
  );
  const costOf = ([top, middle, end]: number[]): number => {
    const [upper, lower] = [
      tree.gap(branch[top], branch[middle]),
      tree.gap(branch[middle], branch[end]),
    ];
    const shoulderWidth = tree.gap(branch[top], branches[1 - side][top]);
    const beyond = tree.distances[branch[branch.length - 1]] - tree.distances[branch[end]];
    const hasFingers =
      tree.leavesUnder(branch[end]).length >= 3 && tree.children[branch[end]].length >= 2;
    const before = tree.distances[branch[top]] - tree.distances[fork];
    return (
      (Math.log(upper / lower / 1.12) / 0.25) ** 2 +
      (((upper + lower) / legLength - 0.66) / 0.25) ** 2 +
      ((shoulderWidth / legLength - 0.42) / 0.2) ** 2 +
      (Math.max(0, Math.max(beyond, before) / (upper + lower) - 0.5) / 0.2) ** 2 -
      Number(hasFingers) * 2
    );
  };
  return (cheapest(triples, costOf) ?? [0, 1, 2]).map((index) => branch[index]);
}

/** Where the toes point; failing that, the knees; failing that, +Z. */
function guessLeft(tree: JointTree, legs: number[][], up: Vector): Vector {
  const sideways = directionTo(tree.at(legs[1][0]), tree.at(legs[0][0]));
  const ahead = vec3n.cross(sideways, up);
  const [[hip, knee, ankle]] = legs;
  const toes = tree
    .leavesUnder(ankle)
    .map((leaf) => vec3n.dot(vec3n.subtract(tree.at(leaf), tree.at(ankle)), ahead));
  const kneecap = across(
    vec3n.subtract(tree.at(knee), tree.at(hip)),
    directionTo(tree.at(hip), tree.at(ankle)),
  );
  const hints = [cheapest(toes, (reach) => -Math.abs(reach)) ?? 0, vec3n.dot(kneecap, ahead)];
  const hint =
    hints.find((reach) => Math.abs(reach) > tree.gap(hip, ankle) * 0.015) ??
    (ahead[2] || -ahead[1] || ahead[0]);
  return hint >= 0 ? sideways : vec3n.negate(sideways);
}

/** Between the two branches' joints at one place along them. */
function middleOf(tree: JointTree, { branches }: Pair, index: number): Vector {
  const [a, b] = branches.map((branch) => tree.at(branch.at(index) as number));
  return vec3n.midpoint(a, b);
}

/** Whether, of the longer pair and the shorter, the longer is the arms. */
function areArmsLonger(tree: JointTree, longer: Pair, shorter: Pair, known: BoneRows): boolean {
  const holds = ({ fork, branches }: Pair, row: number | undefined): boolean =>
    row !== undefined && row !== fork && branches.flat().includes(row);
  const [arm, leg] = [
    known.leftUpperArm ?? known.rightUpperArm,
    known.leftUpperLeg ?? known.rightUpperLeg,
  ];
  if (holds(longer, arm) || holds(shorter, leg)) return true;
  if (holds(shorter, arm) || holds(longer, leg)) return false;

  // Legs reach away from the shoulders, where arms reach out or towards the hips.
  const [top, otherTop] = [longer, shorter].map((pair) => middleOf(tree, pair, 0));
  const reachOf = (pair: Pair, from: Vector, to: Vector): number =>
    vec3n.dot(vec3n.subtract(middleOf(tree, pair, -1), to), directionTo(from, to)) / pair.length;
  const lead = reachOf(shorter, top, otherTop) - reachOf(longer, otherTop, top);
  const isLower = lead > 0 ? otherTop[1] < top[1] : top[1] < otherTop[1];
  if (Math.abs(lead) > 0.5 && isLower) return lead > 0;
  // Otherwise, legs hang nearer the root than arms do.
  if (tree.isUnder(longer.fork, shorter.fork)) return true;
  return !tree.isUnder(shorter.fork, longer.fork) && lead > 0.3;
}

/** `known` holds the limbs that were found by name. */
export function limbsByShape(tree: JointTree, known: BoneRows): BoneRows {
  const [first, ...others] = findPairs(tree);
  if (!first) return {};
  const taken = new Set(first.branches.flat());
  const second = others.find(
    ({ branches, length }) =>
      length > first.length * 0.35 && !branches.flat().some((row) => taken.has(row)),
  );
  const [legPair, armPair] =
    second && areArmsLonger(tree, first, second, known) ? [second, first] : [first, second];

  const [feet, hips] = [-1, 0].map((index) => middleOf(tree, legPair, index));
  const overall = snapToAxis(
    directionTo(feet, armPair ? middleOf(tree, armPair, 0) : tree.at(legPair.fork)),
  );
  // In a body that leans, only the legs themselves tell which way they run.
  const up = overall.some((part) => Math.abs(part) === 1)
    ? overall
    : snapToAxis(directionTo(feet, hips));
  const legs = legPair.branches.map((branch) => pickLeg(tree, branch, up));
  const left = guessLeft(tree, legs, up);
  const legLength = tree.gap(legs[0][0], legs[0][1]) + tree.gap(legs[0][1], legs[0][2]);
  const arms = armPair ? [0, 1].map((side) => pickArm(tree, armPair, side, legLength)) : [];

  const found: BoneRows = {};
  for (const [limbs, bones] of [
    [legs, LEG],
    [arms, ARM],
  ] as const) {
    const leftFirst = limbs.toSorted((a, b) =>
      vec3n.dot(vec3n.subtract(tree.at(b[0]), tree.at(a[0])), left),
    );
    for (const [side, rows] of leftFirst.entries()) {
      for (const [index, bone] of bones.entries()) found[`${SIDES[side]}${bone}`] = rows[index];
    }
  }
  return found;
}

/** The thumb points farthest from the others, and the rest follow in order away from it. */
export function fingersByShape(tree: JointTree, hand: number, side: Side): BoneRows {
  const digits = tree
    .leavesUnder(hand)
    .map((leaf) => tree.path(hand, leaf))
    .filter(({ length }) => length >= 2);
  if (digits.length < 3 || digits.length > FINGERS.length) return {};
  const tipOf = (digit: number[]): number => digit[digit.length - 1];
  const reachOf = (digit: number[]): Vector => directionTo(tree.at(hand), tree.at(tipOf(digit)));
  const mean = digits.map(reachOf).reduce((sum, reach) => vec3n.add(sum, reach));
  const thumb = cheapest(digits, (digit) => -angleBetween(reachOf(digit), mean)) as number[];
  const fromThumb = (digit: number[]): number => angleBetween(reachOf(digit), reachOf(thumb));

  const found: BoneRows = {};
  for (const [index, digit] of digits.toSorted((a, b) => fromThumb(a) - fromThumb(b)).entries()) {
    // A finger of four joints has a tip, and one of five a palm bone as well.
    const segments = digit.length > 3 ? digit.slice(-4, -1) : digit;
    for (const [place, row] of segments.entries())
      found[fingerBones(side, FINGERS[index])[place]] = row;
  }
  return found;
}
