import { Mesh } from "../assets/mesh.ts";
import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import {
  asset,
  bool,
  type Field,
  f32,
  json,
  oneOf,
  parseNumbers,
  u32,
  vec3f,
} from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import { defineBuiltInSavedResource, defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { Transform } from "../transform/transform.ts";

const LAYER_COUNT = 16;
export const SIZE = { min: 0, max: 1e7 };

/** Metres a second squared. */
export const Gravity = defineBuiltInSavedResource("Gravity", () => ({
  vector: [0, -9.81, 0] as Vec3,
}));

/** Undefined, with an error in the log, if it has been given a bad value. */
export function gravityOf(world: World): Vec3 | undefined {
  const { vector } = world.resource(Gravity);
  if (parseNumbers(vector, 3)) return vector;
  world.log.error(`Gravity's vector must be 3 finite numbers, not ${describe(vector)}.`);
  return undefined;
}

/** Dynamic bodies and characters that stay where they are, and keep their velocity for later. */
export const Held = defineResource("Held", () => new Set<Entity>());

/** Entities whose own RigidBody, Collider and CharacterController physics goes without for now. */
export const Suspended = defineResource("Suspended", () => new Set<Entity>());

export const PhysicsUse = defineResource("PhysicsUse", () => ({
  isInUse: false,
  /** A Collider has been set since Rapier last heard. */
  isReshaped: false,
  /** Entities that have had physics written. A running system's new ones are in no query yet. */
  written: new Set<Entity>(),
}));

export const physical = {
  requires: [Transform],
  onWrite(world: World, entity: Entity): void {
    const { isInUse, written } = world.resource(PhysicsUse);
    if (isInUse) written.add(entity);
  },
};

export const isLayerList = (layers: unknown): boolean =>
  Array.isArray(layers) &&
  layers.every((layer) => Number.isInteger(layer) && layer >= 0 && layer < LAYER_COUNT);

const ignores: Field<number[], number[], number[][]> = {
  ...json<number[]>([]),
  expected: `a list of layers from 0 to ${LAYER_COUNT - 1}`,
  parse: (input) => (isLayerList(input) ? input : undefined),
};

/** Two things meet unless either ignores the other's layer. */
export const layers = { layer: u32(0, { max: LAYER_COUNT - 1 }), ignores };

const heights: Field<number[][], number[][], number[][][]> = {
  ...json<number[][]>([]),
  expected: "rows of finite numbers, all as long, and at least 2 by 2",
  parse(rows) {
    const isRow = (row: unknown): boolean =>
      Array.isArray(row) &&
      row.length > 1 &&
      row.length === (rows as number[][])[0].length &&
      row.every(Number.isFinite);
    return Array.isArray(rows) && rows.length !== 1 && rows.every(isRow) ? rows : undefined;
  },
};

const axes = oneOf("none", "x", "y", "z", "xy", "xz", "yz", "xyz");

export const RigidBody = defineBuiltInComponent(
  "RigidBody",
  {
    /** A kinematic body goes where its Transform or its velocity says, and pushes others aside. */
    type: oneOf("dynamic", "kinematic", "static"),
    /** Kilograms. */
    mass: f32(1, { min: 1e-6, max: 1e12 }),
    /** In world space. Physics keeps them current, and they may be written. */
    velocity: vec3f(),
    angularVelocity: vec3f(),
    gravityScale: f32(1, { min: -1e6, max: 1e6 }),
    damping: f32(0, SIZE),
    angularDamping: f32(0.05, SIZE),
    /** In the entity's own space. At 0 it is the middle of its colliders. */
    centerOfMass: vec3f(),
    /** The world's axes along which it cannot move, and about which it cannot turn. */
    lockMove: axes,
    lockTurn: axes,
    /** Nothing that it meets can turn it. */
    lockRotation: bool(false),
    /** Keeps a fast body from passing through thin solids and missing thin triggers, at some cost. */
    continuous: bool(false),
    /** What `applyForce` has gathered, in world space. It acts through the next step, which clears it. */
    force: vec3f(),
    torque: vec3f(),
  },
  physical,
);

export const Collider = defineBuiltInComponent(
  "Collider",
  {
    shape: oneOf(
      "box",
      "sphere",
      "capsule",
      "cylinder",
      "convex",
      "concave",
      "mesh",
      "heightField",
    ),
    /** A box's sides, or a height field's along X and Z. These three fit the mesh when left at 0. */
    size: vec3f(),
    radius: f32(0, SIZE),
    /** Along Y, with a capsule's ends. */
    height: f32(0, SIZE),
    offset: vec3f(),
    /** In place of the entity's own mesh or, if it has none, those under it. */
    mesh: asset(Mesh, "Mesh"),
    /** A height field's rows, from −Z to +Z, each from −X to +X. */
    heights,
    friction: f32(0.5, SIZE),
    /** The bouncier of two colliders decides. */
    bounce: f32(0, { min: 0, max: 1 }),
    /** It stops nothing, and reports what enters and leaves it. */
    trigger: bool(false),
    ...layers,
  },
  {
    ...physical,
    onWrite(world, entity): void {
      physical.onWrite(world, entity);
      world.resource(PhysicsUse).isReshaped = true;
    },
  },
);

/** Rapier's form: the layer's bit above, and those that it meets below. */
export function groupsOf({
  layer,
  ignores: ignored,
}: {
  layer: number;
  ignores: readonly number[];
}): number {
  const met = ignored.reduce((mask, other) => mask & ~(1 << other), 0xffff);
  return ((1 << (layer + 16)) | met) >>> 0;
}

export const groupsMeet = (a: number, b: number): boolean =>
  ((a >>> 16) & b) !== 0 && ((b >>> 16) & a) !== 0;
