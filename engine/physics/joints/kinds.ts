// What each kind of joint comes to in Rapier. A joint's axis is the X of its frame.
import { quatn, vec3n } from "wgpu-matrix";
import type { Component, Schema, Values } from "../../ecs/component.ts";
import {
  chain,
  noRotation,
  type Rotation,
  swing,
  twistOf,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import type { Vec2, Vec3 } from "../../math/types.ts";
import { type Pose, rotationOf } from "../world-pose.ts";
import {
  BallJoint,
  FixedJoint,
  HingeJoint,
  type JointSettings,
  RopeJoint,
  SliderJoint,
  SpringJoint,
} from "./components.ts";

/** Rapier numbers a joint's axes: three to slide along, then three to turn about. */
export const SLIDES = [0, 1, 2];
export const TURNS = [3, 4, 5];
const [SLIDE, TURN] = [SLIDES[0], TURNS[0]];
const ALL = [...SLIDES, ...TURNS];
/**
 * Metres. Rapier's limits chatter under a load, and make a pyramid where a cone is wanted. Its ropes
 * do neither, so a limit on turning is a rope between two points this far out.
 */
const LEVER = 4;
/** Radians or metres beyond that rope at which one of Rapier's limits backs it up. */
const BACKSTOP = 0.01;
/** Metres. A rope of no length would have no direction to pull in. */
const SHORTEST = 1e-3;

/** It holds a speed with up to `most`, or is a spring. */
export type Motor =
  | { readonly axis: number; readonly speed: number; readonly most: number }
  | { readonly axis: number; readonly target: number; stiffness: number; damping: number };

/** One joint of Rapier's. Each has one motor for an axis, so a joint may need several. */
export interface Constraint {
  readonly locked?: readonly number[];
  readonly limit?: { readonly axis: number; readonly range: Vec2 };
  readonly motors?: readonly Motor[];
  /** In place of those: it keeps the frames within `length`, or pulls them to it as a spring. */
  readonly tether?: { length: number; stiffness?: number; damping?: number };
  /** Its frames, where they are not the joint's own. */
  readonly onOther?: Pose;
  readonly onOwn?: Pose;
  /** The half angle of the cone that it stands for. */
  readonly cone?: number;
}

export interface Kind {
  /** It may have further fields. */
  readonly component: typeof FixedJoint;
  constraintsOf(settings: JointSettings): Constraint[];
  /** The field that tells where it stands, given the entity's frame in the other's. */
  readonly gauge?: { readonly field: string; read(relative: Pose): number };
}

/** Takes X to the axis. */
export const frameTurnOf = (axis: Vector = [1, 0, 0]): Rotation => swing([1, 0, 0], unit(axis));

function kindOf<S extends Schema>(
  component: Component<S>,
  constraintsOf: (settings: Values<S>) => Constraint[],
  gauge?: Kind["gauge"],
): Kind {
  return { component, constraintsOf, gauge } as unknown as Kind;
}

const limitOf = (axis: number, range: Vec2): Constraint["limit"] =>
  range[0] !== 0 || range[1] !== 0 ? { axis, range } : undefined;

type Drive = Record<"motorSpeed" | "friction" | "stiffness" | "damping", number>;

/** The first of the axes has the motor. */
function motorsOf({ motorSpeed, friction }: Drive, most: number, axes: number[]): Motor[] {
  return axes.flatMap((axis, index) => {
    if (index === 0 && motorSpeed !== 0) return { axis, speed: motorSpeed, most };
    return friction > 0 ? { axis, speed: 0, most: friction } : [];
  });
}

function springsOf({ stiffness, damping }: Drive, target: number, axes: number[]): Constraint[] {
  if (stiffness + damping === 0) return [];
  return [{ motors: axes.map((axis) => ({ axis, target, stiffness, damping })) }];
}

/** Keeps the `lever` within `angle` of where `turn` puts it. */
function leash(lever: Vec3, angle: number, turn: Rotation): Constraint {
  return {
    tether: { length: Math.max(SHORTEST, 2 * LEVER * Math.sin(angle / 2)) },
    onOther: [...vec3n.transformQuat(lever, turn), ...noRotation()],
    onOwn: [...lever, ...noRotation()],
  };
}

function stopsOf(axis: number, [least, most]: Vec2): Constraint {
  const [middle, half] = [(least + most) / 2, (most - least) / 2];
  if (axis === TURN) return leash([0, LEVER, 0], half, quatn.fromAxisAngle([1, 0, 0], middle));
  return { tether: { length: Math.max(SHORTEST, half) }, onOther: [middle, 0, 0, ...noRotation()] };
}

function alongOneAxis(
  axis: number,
  settings: Drive & { limits: Vec2; target: number },
  most: number,
): Constraint[] {
  const locked = ALL.filter((each) => each !== axis);
  const motors = motorsOf(settings, most, [axis]);
  const springs = springsOf(settings, settings.target, [axis]);
  if (!limitOf(axis, settings.limits)) return [...springs, { locked, motors }];
  const range: Vec2 = [settings.limits[0] - BACKSTOP, settings.limits[1] + BACKSTOP];
  return [
    ...springs,
    ...(motors.length > 0 ? [{ motors }] : []),
    stopsOf(axis, settings.limits),
    { locked, limit: { axis, range } },
  ];
}

function ball(settings: Values<(typeof BallJoint)["schema"]>): Constraint[] {
  const frame = frameTurnOf(settings.axis);
  const turn = chain(quatn.conjugate(frame), settings.target, frame);
  const cone = settings.swing;
  const motors = motorsOf(settings, settings.motorTorque, TURNS);
  return [
    ...springsOf(settings, 0, TURNS).map((spring) => ({ ...spring, onOther: [0, 0, 0, ...turn] })),
    ...(cone > 0 ? [{ ...leash([LEVER, 0, 0], cone, noRotation()), cone }] : []),
    { locked: SLIDES, limit: limitOf(TURN, settings.twist), motors },
  ];
}

export const KINDS: readonly Kind[] = [
  kindOf(FixedJoint, () => [{ locked: ALL }]),
  kindOf(HingeJoint, (settings) => alongOneAxis(TURN, settings, settings.motorTorque), {
    field: "angle",
    read: (relative) => twistOf(rotationOf(relative), [1, 0, 0]),
  }),
  kindOf(SliderJoint, (settings) => alongOneAxis(SLIDE, settings, settings.motorForce), {
    field: "travel",
    read: (relative) => relative[0],
  }),
  kindOf(BallJoint, ball),
  kindOf(SpringJoint, ({ length, stiffness, damping }) => [
    { tether: { length, stiffness, damping } },
  ]),
  kindOf(RopeJoint, ({ length }) => [{ tether: { length: Math.max(SHORTEST, length) } }]),
];
