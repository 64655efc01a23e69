import { type Color, parseColor } from "../math/color.ts";
import type { Numbers, Quat, Vec2, Vec3, Vec4 } from "../math/types.ts";
import { type Entity, NO_ENTITY } from "./entity.ts";
import { quoteAll } from "./messages.ts";
import { consoleLog, warnOfUnknown } from "./unknown-options.ts";

export type NumberColumn = Float32Array | Float64Array | Int32Array | Uint32Array | Uint8Array;
export type Column = NumberColumn | unknown[];

/** One field of a schema: read as `Value`, written as `Input`, stored in a `Storage` array. */
export interface Field<Value = unknown, Input = unknown, Storage extends Column = Column> {
  readonly kind: string;
  readonly default: Input;
  /** Array elements per entity. */
  readonly stride: number;
  /** What a valid value is, worded to follow "must be". */
  readonly expected: string;
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  /** Set on a field of a type from `defineField`. */
  readonly custom?: CustomField;
  createColumn(length: number): Storage;
  /** The stored form of `input`, or undefined if it is invalid. */
  parse(input: unknown): unknown;
  read(column: Storage, entity: Entity): Value;
}

/** What a field type from `defineField` adds to the plain field in which it is stored. */
export interface CustomField {
  readonly storedAs: Field;
  toFile(value: unknown): unknown;
  /** A refused value, as a message shows it. */
  describe(input: unknown): string;
  mix?(from: unknown, to: unknown, share: number): unknown;
}

/** The field that says what the arrays hold. */
export const storedFieldOf = (field: Field): Field => field.custom?.storedAs ?? field;

/** A value in the form that `parse` gives, in the form that `read` gives. */
export function readParsed(field: Field, parsed: unknown): unknown {
  return field.read(field.stride > 1 ? (parsed as unknown[]) : [parsed], 0);
}

/** An entity's value in the form that `parse` gives. */
export function storedValueOf({ stride }: Field, column: Column, entity: Entity): unknown {
  if (stride === 1) return column[entity];
  return Array.from(column.slice(entity * stride, (entity + 1) * stride));
}

export interface Range {
  min?: number;
  max?: number;
}

function numberField<Storage extends NumberColumn>(
  kind: string,
  Column: new (length: number) => Storage,
  initial: number,
  range: Range,
  usual: Range = {},
): Field<number, number, Storage> {
  if (typeof range === "object") warnOfUnknown(kind, range, ["min", "max"]);
  else consoleLog.warn(`${kind} takes its limits by name: ${kind}(1, { min: 0, max: 5 }).`);
  const { min = -Infinity, max = Infinity } = { ...usual, ...range };
  const whole = !kind.startsWith("f");
  const limits = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`];
  const isValid = (input: number): boolean =>
    input >= min && input <= max && (!whole || Number.isInteger(input));
  return {
    kind,
    default: initial,
    stride: 1,
    expected: [whole ? "a whole number" : "a number", ...limits].filter(Boolean).join(", "),
    min,
    max,
    createColumn: (length) => new Column(length),
    parse: (input) => (typeof input === "number" && isValid(input) ? input : undefined),
    read: (column, entity) => column[entity],
  };
}

/** A number of single precision. */
export function f32(initial = 0, range: Range = {}): Field<number, number, Float32Array> {
  return numberField<Float32Array>("f32", Float32Array, initial, range);
}

/** For clocks and other sums that outgrow `f32`'s seven digits. */
export function f64(initial = 0, range: Range = {}): Field<number, number, Float64Array> {
  return numberField<Float64Array>("f64", Float64Array, initial, range);
}

/** A whole number with a sign. */
export function i32(initial = 0, range: Range = {}): Field<number, number, Int32Array> {
  const limits = { min: -(2 ** 31), max: 2 ** 31 - 1 };
  return numberField<Int32Array>("i32", Int32Array, initial, range, limits);
}

/** A whole number from 0 up. */
export function u32(initial = 0, range: Range = {}): Field<number, number, Uint32Array> {
  const limits = { min: 0, max: 2 ** 32 - 1 };
  return numberField<Uint32Array>("u32", Uint32Array, initial, range, limits);
}

/** Another entity. The field becomes `NO_ENTITY` when that entity is destroyed. */
export function entityRef(): Field<Entity, Entity, Uint32Array> {
  return { ...u32(NO_ENTITY), kind: "entity", expected: "an entity" };
}

/** Stored as 0 or 1. */
export function bool(initial = false): Field<boolean, boolean, Uint8Array> {
  return {
    kind: "bool",
    default: initial,
    stride: 1,
    expected: "true or false",
    createColumn: (length) => new Uint8Array(length),
    parse: (input) => (typeof input === "boolean" ? Number(input) : undefined),
    read: (column, entity) => column[entity] !== 0,
  };
}

export function parseNumbers(input: unknown, count: number): number[] | undefined {
  if (typeof input !== "object" || (input as Numbers | null)?.length !== count) return undefined;
  const numbers = Array.from(input as Numbers);
  return numbers.every(Number.isFinite) ? numbers : undefined;
}

function vectorField<Value, Input>(
  kind: string,
  stride: number,
  initial: Input,
): Field<Value, Input, Float32Array> {
  return {
    kind,
    default: initial,
    stride,
    expected: `${stride} finite numbers`,
    createColumn: (length) => new Float32Array(length * stride),
    parse: (input) => parseNumbers(input, stride),
    read(column, entity) {
      const parts: number[] = [];
      for (let part = 0; part < stride; part++) parts.push(column[entity * stride + part]);
      return parts as Value;
    },
  };
}

/** An entity's x and y are at `entity * 2` and `+ 1`. */
export function vec2f(initial: Numbers = [0, 0]): Field<Vec2, Numbers, Float32Array> {
  return vectorField("vec2", 2, initial);
}

/** An entity's x, y and z are at `entity * 3`, `+ 1` and `+ 2`. */
export function vec3f(initial: Numbers = [0, 0, 0]): Field<Vec3, Numbers, Float32Array> {
  return vectorField("vec3", 3, initial);
}

/** An entity's four numbers begin at `entity * 4`. */
export function vec4f(initial: Numbers = [0, 0, 0, 0]): Field<Vec4, Numbers, Float32Array> {
  return vectorField("vec4", 4, initial);
}

/** A rotation as xyzw, normalised when set. */
export function quatf(initial: Numbers = [0, 0, 0, 1]): Field<Quat, Numbers, Float32Array> {
  return {
    ...vectorField<Quat, Numbers>("quat", 4, initial),
    expected: "a quaternion [x, y, z, w] that is not all zero, as quatFromEuler gives",
    parse(input) {
      const parts = parseNumbers(input, 4) ?? [];
      const length = Math.hypot(...parts);
      // Leaving unit input alone makes reading a value and writing it back exact.
      if (Math.abs(length - 1) < 1e-6) return parts;
      return length > 0 ? parts.map((part) => part / length) : undefined;
    },
  };
}

/** A colour, stored as three linear floats. */
export function rgb(initial: Color = [1, 1, 1]): Field<Vec3, Color, Float32Array> {
  return {
    ...vectorField<Vec3, Color>("color", 3, initial),
    expected: 'a colour, "#rrggbb" or [r, g, b]',
    parse: parseColor,
  };
}

function objectField<Value>(
  kind: string,
  initial: Value,
  expected: string,
  isValid: (input: unknown) => boolean,
): Field<Value, Value, Value[]> {
  return {
    kind,
    default: initial,
    stride: 1,
    expected,
    createColumn: (length) => new Array<Value>(length).fill(initial),
    parse: (input) => (isValid(input) ? input : undefined),
    read: (column, entity) => column[entity],
  };
}

/** A string. */
export function text(initial = ""): Field<string, string, string[]> {
  return objectField("text", initial, "a string", (input) => typeof input === "string");
}

/** One of a fixed set of strings. The first is the default. */
export function oneOf<const Choice extends string>(
  ...choices: [Choice, ...Choice[]]
): Field<Choice, Choice, Choice[]> {
  const isChoice = (input: unknown): boolean => choices.includes(input as Choice);
  return { ...objectField("choice", choices[0], `one of ${quoteAll(choices)}`, isChoice), choices };
}

/** Plain data: lists, records and the like. Each entity gets its own copy. */
export function json<Value>(initial: Value): Field<Value, Value, Value[]> {
  const isPlainData = (input: unknown): boolean =>
    typeof input !== "function" &&
    (initial === null ||
      (typeof input === typeof initial &&
        input !== null &&
        Array.isArray(input) === Array.isArray(initial)));
  const shape = Array.isArray(initial) ? "list" : typeof initial;
  return objectField(
    "json",
    initial,
    initial === null ? "plain data" : `a plain ${shape}`,
    isPlainData,
  );
}

/** A `json` list whose items are checked. `items` is worded to follow "a list of". */
export function listOf<Item>(
  items: string,
  isItem: (item: unknown) => boolean,
): Field<Item[], Item[], Item[][]> {
  const isValid = (input: unknown): boolean => Array.isArray(input) && input.every(isItem);
  return objectField<Item[]>("json", [], `a list of ${items}`, isValid);
}

/** Whether `value` has each of the sample's keys, holding the same type. */
export const isLike = (sample: object, value: unknown): boolean =>
  Object.entries(sample).every(
    ([key, each]) => typeof (value as Record<string, unknown> | null)?.[key] === typeof each,
  );

/** A shared object such as a mesh or a material, or null. */
export function asset<Asset>(
  type: abstract new (...args: never[]) => Asset,
  label: string = type.name,
): Field<Asset | null, Asset | null, (Asset | null)[]> {
  const isValid = (input: unknown): boolean => input === null || input instanceof type;
  return objectField<Asset | null>("asset", null, `a ${label}`, isValid);
}
