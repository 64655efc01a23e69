import { cloneData } from "./clone-data.ts";
import { type Column, type Field, type NumberColumn, parseNumbers } from "./field.ts";
import { describe } from "./messages.ts";
import { warnOfUnknown } from "./unknown-options.ts";

type NumberArrayType<Storage> = new (length: number) => Storage;

/** What `defineField` takes. `Stored` is the value of the field that it is stored as. */
export interface FieldType<Value, Stored, Storage extends Column, Input = unknown> {
  /** A built-in field, such as `f32()` or `text()`; or a typed array and a count of numbers. */
  readonly storedAs: Field<Stored, unknown, Storage> | readonly [NumberArrayType<Storage>, number];
  /** What a valid value is, worded to follow "must be". */
  readonly expected: string;
  /** What to store, or undefined if the input is invalid. It must accept what the next two give. */
  pack(input: Input): NoInfer<Stored> | undefined;
  unpack(stored: NoInfer<Stored>): Value;
  /** The value as plain data, for files and the editor. By default, the value itself. */
  toFile?(value: Value): unknown;
  /** The value at `share` of the way, which an easing may take past 0 or 1. With it, the field can be tweened. */
  mix?(from: Value, to: Value, share: number): Value;
}

/** What such a field may be given: its value, or whatever else `pack` says that it takes. */
type Written<Value, Input> = unknown extends Input ? Value : Value | Input;

const OPTIONS = ["storedAs", "expected", "pack", "unpack", "toFile", "mix"];

/** Files may hold anything, and a function that trips over that has refused it. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const LONGEST_SHOWN = 80;

function describeWhole(input: unknown): string {
  const text = Object(input) === input && attempt(() => JSON.stringify(input));
  return text && text.length <= LONGEST_SHOWN ? text : describe(input);
}

function numbersField(owner: string, Type: NumberArrayType<NumberColumn>, count: number): Field {
  if (!(Number.isInteger(count) && count > 0 && ArrayBuffer.isView(new Type(0)))) {
    throw new Error(`${owner} needs a typed array and a count, such as [Uint8Array, 4].`);
  }
  return {
    kind: "numbers",
    default: undefined,
    stride: count,
    expected: `${count} finite numbers`,
    createColumn: (length) => new Type(length * count),
    parse(input) {
      const numbers = parseNumbers(input, count);
      return count === 1 ? numbers?.[0] : numbers;
    },
    read: (column, entity) => Array.from({ length: count }, (_, at) => column[entity * count + at]),
  };
}

function plainField(owner: string, storedAs: unknown): Field {
  if (Array.isArray(storedAs)) return numbersField(owner, storedAs[0], storedAs[1]);
  const field = storedAs as Field;
  if (typeof field?.createColumn !== "function") {
    throw new Error(`${owner} must be stored as a field such as f32(), not ${describe(field)}.`);
  }
  if (field.custom || field.kind === "entity" || field.kind === "asset") {
    const advice = "Store it as numbers, text or json, and keep references in fields of their own.";
    throw new Error(`${owner} cannot be stored as a field of the kind ${field.kind}. ${advice}`);
  }
  return field;
}

/**
 * Declares a type of field. Call the result with a default, as you would `f32`. Scenes, saves,
 * snapshots, change detection, scripts and the editor all take it.
 */
export function defineField<
  Value,
  Stored = number[],
  Storage extends Column = Column,
  Input = unknown,
>(
  name: string,
  type: FieldType<Value, Stored, Storage, Input>,
): (initial: Written<Value, Input>) => Field<Value, Written<Value, Input>, Storage> {
  const owner = `The field type ${name}`;
  warnOfUnknown(owner, type, OPTIONS);
  const { expected, pack, unpack, mix, toFile = (value) => value } = type;
  if (typeof pack !== "function" || typeof unpack !== "function" || !expected) {
    throw new Error(`${owner} needs "expected", and the functions "pack" and "unpack".`);
  }
  const storedAs = plainField(owner, type.storedAs);
  return (initial) => ({
    kind: `custom ${name}`,
    default: initial,
    stride: storedAs.stride,
    expected,
    custom: { storedAs, toFile, mix, describe: describeWhole },
    createColumn: (length) => storedAs.createColumn(length) as Storage,
    parse(input) {
      const packed = attempt(() => pack(input as Input));
      if (packed === undefined) return undefined;
      const isList = storedAs.stride > 1 || storedAs.kind === "numbers";
      if (isList && storedAs.kind !== "color" && Object(packed).length !== storedAs.stride) {
        const wanted = `a list of ${storedAs.stride} numbers`;
        throw new Error(`${owner}: pack must give ${wanted}, not ${describe(packed)}.`);
      }
      return storedAs.parse(packed);
    },
    read(column, entity) {
      const stored = storedAs.read(column, entity) as Stored;
      return unpack(storedAs.kind === "json" ? cloneData(stored) : stored);
    },
  });
}
