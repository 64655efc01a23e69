import { quatn, vec3n } from "wgpu-matrix";
import {
  across,
  chain,
  directionTo,
  frameOf,
  type Rotation,
  swing,
  twistOf,
  type Vector,
} from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import { type BoneName, FINGERS, fingerBones } from "./bones.ts";
import type { Humanoid } from "./humanoid.ts";
import { type Limb, turnOf } from "./limb.ts";

/** A finger's joint, and the way that its bone points in the joint's own space. */
interface Segment {
  readonly row: number;
  readonly axis: Vector;
}

function segmentsOf({ rows, tree }: Humanoid, bones: BoneName[]): Segment[] {
  const joints = bones.flatMap((bone) => rows[bone] ?? []);
  return joints.map((row, index) => {
    // With no tip, the last bone goes on as the one before it.
    const next = joints[index + 1] ?? tree.children[row].find((child) => tree.gap(row, child) > 0);
    const [from, to] = next === undefined ? [tree.skeleton.parents[row], row] : [row, next];
    const direction = directionTo(tree.at(from), tree.at(to));
    return { row, axis: vec3n.transformQuat(direction, quatn.conjugate(tree.rest.rotation(row))) };
  });
}

/** X from the wrist to the knuckles, and Y across them. Without knuckles, the forearm's frame. */
function palmFrame(arm: Limb, knuckles: BoneName[]): Rotation {
  if (knuckles.length < 2) return arm.restFrame(1);
  const { tree, row } = arm.body;
  const [first, last] = [tree.at(row(knuckles[0])), tree.at(row(knuckles[knuckles.length - 1]))];
  return frameOf(
    vec3n.subtract(vec3n.midpoint(first, last), tree.at(arm.end)),
    vec3n.subtract(last, first),
  );
}

/** Joints along the forearm that share its twist, and how much each takes. */
function twistersOf({ body: { tree }, middle, end }: Limb): { row: number; share: number }[] {
  const [start, length] = [tree.at(middle), tree.gap(middle, end)];
  const axis = directionTo(start, tree.at(end));
  const twisters = tree.descendants(middle).flatMap((row) => {
    const offset = vec3n.subtract(tree.at(row), start);
    const share = vec3n.dot(offset, axis) / length;
    const isOnBone =
      vec3n.length(across(offset, axis)) < length * 0.05 && share > 0.1 && share < 1.01;
    return isOnBone && row !== end && !tree.isUnder(row, end) ? [{ row, share }] : [];
  });
  // With none, the forearm takes half, or the wrist's skin would wring itself thin.
  return twisters.length > 0 ? twisters : [{ row: middle, share: 0.5 }];
}

/** Carries a palm and its fingers from one arm to another. */
export class HandTransfer {
  /** Takes the target's hand at rest to where the source's is at rest. */
  private readonly palmOffset: Rotation;
  private readonly fingers: [Segment, Segment][] = [];
  private readonly twisters: { row: number; share: number }[];

  constructor(
    private readonly source: Limb,
    private readonly target: Limb,
  ) {
    const { side } = source;
    const isShared = (bone: BoneName): boolean =>
      source.body.rows[bone] !== undefined && target.body.rows[bone] !== undefined;
    const knuckles = FINGERS.slice(1)
      .map((finger) => fingerBones(side, finger)[0])
      .filter(isShared);
    this.palmOffset = chain(
      palmFrame(source, knuckles),
      quatn.conjugate(palmFrame(target, knuckles)),
    );
    this.twisters = twistersOf(target);

    // A lone stub of a finger, as in much motion capture, says too little to go by.
    for (const bones of FINGERS.map((finger) => fingerBones(side, finger))) {
      if (!isShared(bones[0]) || !isShared(bones[1])) continue;
      const [from, to] = [segmentsOf(source.body, bones), segmentsOf(target.body, bones)];
      for (let index = 0; index < Math.min(from.length, to.length); index++)
        this.fingers.push([from[index], to[index]]);
    }
  }

  /** The arm must already be in place. `align` turns the source's model space into the target's. */
  apply(from: Pose, to: Pose, align: Rotation): void {
    const { source, target } = this;
    const { rest } = target.body.tree;
    const palm = chain(align, turnOf(source.body, from, source.end), this.palmOffset);

    const forearm = turnOf(target.body, to, target.middle);
    const axis = target.directions(to)[1];
    const twist = twistOf(chain(palm, quatn.conjugate(forearm)), axis);
    // It fades out towards a half turn, where its sign would otherwise flip.
    const shared = twist * Math.min(1, (Math.PI - Math.abs(twist)) / 1.2);
    for (const { row, share } of this.twisters) {
      to.setRotation(
        row,
        chain(quatn.fromAxisAngle(axis, shared * share), forearm, rest.rotation(row)),
      );
    }
    to.setRotation(target.end, chain(palm, rest.rotation(target.end)));

    for (const [given, own] of this.fingers) {
      const wanted = vec3n.transformQuat(given.axis, chain(align, from.rotation(given.row)));
      to.rotate(own.row, swing(vec3n.transformQuat(own.axis, to.rotation(own.row)), wanted));
    }
  }
}
