import {
  type Component,
  defineBuiltInComponent,
  type Schema,
  type Values,
} from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import {
  bool,
  entityRef,
  type Field,
  f32,
  oneOf,
  parseNumbers,
  quatf,
  vec2f,
  vec3f,
} from "../../ecs/field.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { Numbers, Vec2, Vec3 } from "../../math/types.ts";
import { Transform } from "../../transform/transform.ts";
import { SIZE } from "../components.ts";

const STRENGTH = { min: 0, max: 1e15 };
const SIGNED = { min: -1e7, max: 1e7 };
/** Single precision rounds π up. */
const HALF_TURN = Math.fround(Math.PI);
const ANGLE = { min: -HALF_TURN, max: HALF_TURN };

/** The entities that have been some joint's `other`. Only their deaths need a look at the joints. */
export const Others = defineResource("JointOthers", () => new Set<Entity>());

function direction(initial: Numbers): Field<Vec3, Numbers, Float32Array> {
  return {
    ...vec3f(initial),
    expected: "a direction: 3 finite numbers, not all 0",
    parse(input) {
      const parts = parseNumbers(input, 3);
      return parts?.some((part) => Math.fround(part) !== 0) ? parts : undefined;
    },
  };
}

function range(unit: string, most: number): Field<Vec2, Numbers, Float32Array> {
  return {
    ...vec2f(),
    expected: `[least, most] in ${unit}`,
    parse(input) {
      const ends = parseNumbers(input, 2);
      return ends && -most <= ends[0] && ends[0] <= ends[1] && ends[1] <= most ? ends : undefined;
    },
  };
}

const angles = range("radians, from −π to π", HALF_TURN);

const ends = {
  /** Without one, the joint holds on to the world. It is removed if `other` is destroyed. */
  other: entityRef(),
  /** In the entity's own space. */
  anchor: vec3f(),
};

const common = {
  /** The newtons, and the newton metres, that break it. At 0 nothing does. */
  breakForce: f32(0, STRENGTH),
  breakTorque: f32(0, STRENGTH),
  /** The engine keeps these. Set `joinedTo` to "nothing" to join the two anew, as they now stand. */
  joinedTo: oneOf("nothing", "world", "other"),
  joinedAt: vec3f(),
  joinedTurn: quatf(),
};

/** `collides` says whether the two ends still collide with each other. */
const pivoted = { ...common, collides: bool(false) };
const tethered = { ...common, collides: bool(true) };

/** In radians and newton metres where it turns, and in metres and newtons where it slides. */
const drive = {
  /** Radians or metres a second. At 0 the motor is off. */
  motorSpeed: f32(0, SIGNED),
  /** Resists any movement while the motor is off. */
  friction: f32(0, STRENGTH),
  /** Of a spring towards `target`. */
  stiffness: f32(0, STRENGTH),
  damping: f32(0, STRENGTH),
};

const tether = {
  ...ends,
  /** In the space of `other`. Without one it is in the entity's own, as that stands when joined. */
  otherAnchor: vec3f(),
  /** Metres. Left at 0, it becomes the distance between the anchors when they are joined. */
  length: f32(0, SIZE),
};

function defineJoint<S extends typeof ends & Schema>(name: string, schema: S): Component<S> {
  const joint: Component<S> = defineBuiltInComponent(name, schema, {
    requires: [Transform],
    inPlay: ["joinedTo", "joinedAt", "joinedTurn", "angle", "travel"],
    check(_, entity, { other }): void {
      if (entity === NO_ENTITY || other !== entity) return;
      throw new Error(`${name}.other must be another entity than the one that has the joint.`);
    },
    onWrite(world, entity): void {
      const other = world.store(joint).other[entity] as Entity;
      if (other) world.resource(Others).add(other);
    },
  });
  return joint;
}

export const FixedJoint = defineJoint("FixedJoint", { ...ends, ...pivoted });

export const HingeJoint = defineJoint("HingeJoint", {
  ...ends,
  axis: direction([0, 1, 0]),
  /** The least and the most angle, counted from where it was joined. With both at 0 it turns freely. */
  limits: angles,
  ...drive,
  /** The most that the motor can give. */
  motorTorque: f32(1e4, STRENGTH),
  target: f32(0, ANGLE),
  ...pivoted,
  /** The engine keeps this: how far it has turned, from −π to π. */
  angle: f32(),
});

export const SliderJoint = defineJoint("SliderJoint", {
  ...ends,
  axis: direction([1, 0, 0]),
  /** The least and the most travel, counted from where it was joined. With both at 0 it slides freely. */
  limits: range("metres", SIZE.max),
  ...drive,
  /** The most that the motor can give. */
  motorForce: f32(1e5, STRENGTH),
  target: f32(0, SIGNED),
  ...pivoted,
  /** The engine keeps this: how far it has slid. */
  travel: f32(),
});

export const BallJoint = defineJoint("BallJoint", {
  ...ends,
  axis: direction([0, 1, 0]),
  /** How far the axis may swing from where it was joined, and twist about itself. 0 is no limit. */
  swing: f32(0, { min: 0, max: HALF_TURN }),
  twist: angles,
  ...drive,
  /** The most that the motor can give. It turns about the axis. */
  motorTorque: f32(1e4, STRENGTH),
  /** A turn from where it was joined, about the entity's own axes. */
  target: quatf(),
  ...pivoted,
});

export const SpringJoint = defineJoint("SpringJoint", {
  ...tether,
  /** Newtons for each metre of stretch, and for each metre a second. */
  stiffness: f32(100, STRENGTH),
  damping: f32(1, STRENGTH),
  ...tethered,
});

export const RopeJoint = defineJoint("RopeJoint", {
  ...tether,
  /** Metres a second by which a winch pays it out, or below 0 takes it in. */
  motorSpeed: f32(0, SIGNED),
  ...tethered,
});

/** What every joint has, and what only some have. */
export type JointSettings = Values<(typeof FixedJoint)["schema"]> & {
  axis?: Vec3;
  otherAnchor?: Vec3;
  length?: number;
  motorSpeed?: number;
};
