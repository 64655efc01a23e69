// The parts of a human body, and how far each turns. All is in model space, as the body stands at rest.
import { quatn, vec3n } from "wgpu-matrix";
import { ARM, LEG, SIDES, type Side } from "../../animation/retarget/bones.ts";
import type { Humanoid } from "../../animation/retarget/humanoid.ts";
import { Limb } from "../../animation/retarget/limb.ts";
import { chain, frameOf, type Rotation, swing, unit, type Vector } from "../../math/rotations.ts";
import type { Vec2 } from "../../math/types.ts";
import type { PartName } from "./components.ts";

/** Along a part's Y. `centre` is in the part's frame. */
export interface Capsule {
  readonly centre: Vector;
  readonly radius: number;
  readonly height: number;
}

/** A cone around `axis`, which is in the part's frame. At its middle the part's frame is `neutral`. */
export interface Socket {
  readonly axis: Vector;
  readonly neutral: Rotation;
  readonly swing: number;
  readonly twist: Vec2;
}

export interface Segment {
  readonly name: PartName;
  /** The joint that it turns, at which its frame begins. */
  readonly row: number;
  readonly frame: Rotation;
  /** Of the body's mass, before the shares are made to sum to 1. */
  readonly share: number;
  /** By the body's proportions alone. */
  readonly capsule: Capsule;
  /** How it hangs on its parent. A hinge is about its X, and measured from straight. */
  readonly socket?: Socket;
  readonly hinge?: Vec2;
  /** For an arm's or a leg's two bones. */
  readonly limb?: Limb;
}

/** Takes a Limb's frame, with X along the bone, to a part's, with Y along it and X on the hinge. */
export const PART_FROM_LIMB: Rotation = [Math.SQRT1_2, Math.SQRT1_2, 0, 0];
const ALONG = [0, 1, 0];
/** Radians. A little short of straight, so that no load turns it backwards. */
const KNEE: Vec2 = [0.04, 2.4];
const ELBOW: Vec2 = [0.04, 2.5];

const frameAlong = (y: Vector, x: Vector): Rotation => chain(frameOf(y, x), PART_FROM_LIMB);

/** A direction, given as how far it goes outwards on that side, up and forwards. */
function towards({ frame }: Humanoid, side: Side, [out, up, forward]: Vector): Vector {
  return unit(vec3n.transformQuat([side === "left" ? out : -out, up, forward], frame));
}

/** For a part that rests as a standing body's does. The cone's middle is `lean` radians forwards. */
function upright(
  { up, left }: Humanoid,
  frame: Rotation,
  [lean, cone, twist]: Vector,
  axis: Vector = up,
): Socket {
  return {
    axis: vec3n.transformQuat(axis, quatn.conjugate(frame)),
    neutral: chain(quatn.fromAxisAngle(left, lean), frame),
    swing: cone,
    twist: [-twist, twist],
  };
}

/** Its capsules lie across the body, so that it rests on its back or its front. */
function trunkOf(body: Humanoid): Segment[] {
  const { tree, spine, legLength, left, up, row } = body;
  const frame = frameAlong(left, up);
  const chest = spine[Math.floor((spine.length * 2) / 3)];
  const belly = spine.length > 1 ? spine[0] : undefined;
  const middleOf = (bone: "UpperLeg" | "UpperArm"): Vector =>
    vec3n.midpoint(tree.at(row(`left${bone}`)), tree.at(row(`right${bone}`)));
  const radius = legLength * 0.12;
  const height = Math.max(radius * 2.4, tree.gap(row("leftUpperArm"), row("rightUpperArm")) * 0.8);
  const segmentOf = (name: PartName, joint: number, share: number, rise: number): Segment => {
    const middle = vec3n.lerp(middleOf("UpperLeg"), middleOf("UpperArm"), rise);
    const offset = vec3n.subtract(middle, tree.at(joint));
    const capsule = { centre: vec3n.transformQuat(offset, quatn.conjugate(frame)), radius, height };
    const socket = name === "hips" ? undefined : upright(body, frame, [0.12, 0.38, 0.3]);
    return { name, row: joint, frame, share, capsule, socket };
  };
  return [
    segmentOf("hips", body.hips, 14, 0.1),
    ...(belly === undefined ? [] : [segmentOf("belly", belly, 12, 0.45)]),
    ...(chest === undefined ? [] : [segmentOf("chest", chest, belly === undefined ? 29 : 17, 0.8)]),
  ];
}

function headOf(body: Humanoid): Segment[] {
  const { tree, rows, neck, legLength, up, left } = body;
  if (rows.head === undefined) return [];
  const row = neck[0] ?? rows.head;
  const frame = frameAlong(up, left);
  const radius = legLength * 0.11;
  const capsule = {
    centre: [0, tree.gap(row, rows.head) + radius, 0],
    radius,
    height: radius * 2.4,
  };
  const socket = upright(body, frame, [0.08, 0.65, 0.9]);
  return [{ name: "head", row, frame, share: 7, capsule, socket }];
}

/** The two bones of a limb. The upper's cone is around `middle`, and turned there from `straight`. */
function bonesOf(limb: Limb): Segment[] {
  const { body, side, bones, root, middle, end } = limb;
  const isArm = bones === ARM;
  const straight = towards(body, side, isArm ? [1, 0, 0] : [0, -1, 0]);
  const hinge = isArm ? vec3n.cross(straight, body.forward) : body.left;
  const centre = towards(body, side, isArm ? [1, -0.7, 0.55] : [0.22, -1, 0.72]);
  const socket: Socket = {
    axis: ALONG,
    neutral: chain(swing(straight, centre), frameAlong(straight, hinge)),
    swing: isArm ? 1.5 : 0.95,
    twist: isArm ? [-1.1, 1.1] : [-0.6, 0.6],
  };
  const capsuleOf = (length: number, thickness: number): Capsule => {
    const radius = body.legLength * thickness;
    return { centre: [0, length / 2, 0], radius, height: length + radius };
  };
  // A hand is one part with its forearm.
  const lowerLength = body.tree.gap(middle, end) * (isArm ? 1.35 : 1);
  const [upper, lower] = ([0, 1] as const).map((bone) => ({
    name: `${side}${bones[bone]}` as PartName,
    row: [root, middle][bone],
    frame: chain(limb.restFrame(bone), PART_FROM_LIMB),
    limb,
  }));
  return [
    {
      ...upper,
      share: isArm ? 3 : 12,
      capsule: capsuleOf(body.tree.gap(root, middle), isArm ? 0.052 : 0.085),
      socket,
    },
    {
      ...lower,
      share: isArm ? 2.5 : 5,
      capsule: capsuleOf(lowerLength, isArm ? 0.045 : 0.06),
      hinge: isArm ? ELBOW : KNEE,
    },
  ];
}

function footOf(body: Humanoid, side: Side): Segment {
  const { legLength, forward, left } = body;
  const frame = frameAlong(forward, left);
  // With X to the left and Y forwards, Z is down.
  const centre = [0, legLength * 0.07, legLength * 0.04];
  const capsule = { centre, radius: legLength * 0.048, height: legLength * 0.28 };
  const socket = upright(body, frame, [0.2, 0.5, 0.25], forward);
  return { name: `${side}Foot`, row: body.row(`${side}Foot`), frame, share: 2, capsule, socket };
}

/** Each after its parent. */
export function segmentsOf(body: Humanoid): Segment[] {
  const limbs = SIDES.flatMap((side) => [
    ...bonesOf(new Limb(body, side, ARM)),
    ...bonesOf(new Limb(body, side, LEG)),
    footOf(body, side),
  ]);
  return [...trunkOf(body), ...headOf(body), ...limbs].sort((a, b) => a.row - b.row);
}
