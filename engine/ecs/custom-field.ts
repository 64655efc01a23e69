import { cloneData } from "./clone-data.ts";
import { type Column, type Field, type NumberColumn, parseNumbers } from "./field.ts";
import { describe } from "./messages.ts";
import { warnOfUnknown } from "./unknown-options.ts";

type NumberArrayType<Storage> = new (length: number) => Storage;

/** What `defineField` takes. `Stored` is the value of the field that it is stored as. */
export interface FieldType<Value, Stored, Storage extends Column> {
  /** A built-in field, such as `f32()` or `text()`; or a typed array and a count of numbers. */
  readonly storedAs: Field<Stored, unknown, Storage> | readonly [NumberArrayType<Storage>, number];
  /** What a valid value is, worded to follow "must be". */
  readonly expected: string;
  /** What to store, or undefined if the input is invalid. It must accept what the next two give. */
  pack(input: unknown): NoInfer<Stored> | undefined;
  unpack(stored: NoInfer<Stored>): Value;
  /** The value as plain data, for files and the editor. By default, the value itself. */
  toFile?(value: Value): unknown;
  /** The value at `share` of the way. With it, the field can be tweened. */
  mix?(from: Value, to: Value, share: number): Value;
}

const OPTIONS = ["storedAs", "expected", "pack", "unpack", "toFile", "mix"];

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
export function defineField<Value, Stored = number[], Storage extends Column = Column>(
  name: string,
  type: FieldType<Value, Stored, Storage>,
): (initial: Value) => Field<Value, Value, Storage> {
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
    custom: { storedAs, toFile, mix },
    createColumn: (length) => storedAs.createColumn(length) as Storage,
    parse(input) {
      const packed = pack(input);
      return packed === undefined ? undefined : storedAs.parse(packed);
    },
    read(column, entity) {
      const stored = storedAs.read(column, entity) as Stored;
      return unpack(storedAs.kind === "json" ? cloneData(stored) : stored);
    },
  });
}
