// The values of field types from `defineField`, as files have them.

import { isSameData } from "../../ecs/changes/same-data.ts";
import { type CustomField, type Field, storedValueOf } from "../../ecs/field.ts";
import { messageOf } from "../../ecs/messages.ts";
import { isObject, type Place } from "./place.ts";
import { decodeData, encodeData } from "./plain-data.ts";

/** Marks a value that is written as it is stored. */
const PACKED = "packed";

export function encodeCustom(custom: CustomField, value: unknown): unknown {
  try {
    return encodeData(custom.toFile(value));
  } catch (error) {
    throw new Error(`${messageOf(error)} The field type's toFile must give such.`);
  }
}

/** A save holds the arrays' own values wherever `encoded` would not bring just those back. */
export function exactly(field: Field, encoded: unknown, stored: unknown, place: Place): unknown {
  const parsed = field.parse(decodeData(encoded, place));
  const column = field.createColumn(1);
  const parts = field.stride > 1 ? (parsed as unknown[] | undefined) : [parsed];
  const isSame =
    parsed !== undefined &&
    isSameData(storedValueOf(field, Object.assign(column, parts), 0), stored);
  return isSame ? encoded : { $: PACKED, value: encodeData(stored) };
}

export function decodeCustom(
  field: Field,
  custom: CustomField,
  raw: unknown,
  place: Place,
): unknown {
  if (isObject(raw) && raw.$ === PACKED) {
    const stored = decodeData(raw.value, place);
    if (Array.isArray(field.createColumn(0))) {
      return custom.storedAs.parse(stored) ?? place.expect(custom.storedAs.expected, stored);
    }
    const parts = field.stride > 1 ? place.list(stored) : [stored];
    const isSound =
      parts.length === field.stride && parts.every((part) => typeof part === "number");
    return isSound ? stored : place.expect(`${field.stride} numbers`, stored);
  }
  const parsed = place.guard(() => field.parse(decodeData(raw, place)));
  return parsed ?? place.fail(`must be ${field.expected}, not ${custom.describe(raw)}.`);
}
