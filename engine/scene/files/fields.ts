// A field's value as a file has it.

import type { Entity } from "../../ecs/entity.ts";
import type { Field } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import { parseColor } from "../../math/color.ts";
import { decodeCustom, encodeCustom } from "./custom-fields.ts";
import { Place } from "./place.ts";
import { decodeData, decodeNumber, encodeData, encodeFloat, encodeNumber } from "./plain-data.ts";

/** Stands for an entity, by its path of ids, until that has been spawned. */
export class Link {
  constructor(
    readonly path: string,
    readonly place: Place,
  ) {}
}

export interface Namer {
  pathOf(entity: Entity): string | null;
  idOf(asset: object): string;
}

export type AssetFinder = (id: string, place: Place) => object | null;

const isScalar = (field: Field): boolean => /^[fiu]\d+$/.test(field.kind);

const isNumeric = (field: Field): boolean => isScalar(field) || (field.stride > 1 && !field.custom);

/** Whether a field of numbers holds NaN. */
export function holdsNaN(field: Field, value: unknown): boolean {
  return (
    isNumeric(field) && (Array.isArray(value) ? value.includes(Number.NaN) : Number.isNaN(value))
  );
}

/** Whether a scene could be read with what `encodeField` gave. The arrays take what files do not. */
export function isReadable(field: Field, encoded: unknown): boolean {
  if (field.custom) return field.parse(decodeData(encoded, new Place(""))) !== undefined;
  if (!isNumeric(field)) return true;
  const value = Array.isArray(encoded) ? encoded.map(decodeNumber) : decodeNumber(encoded);
  return field.parse(value) !== undefined;
}

/** `"#rrggbb"` if that is exactly the colour. */
function hexOf(color: number[]): string | undefined {
  const bytes = color.map((linear) => {
    const srgb = linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
    return Math.round(srgb * 255)
      .toString(16)
      .padStart(2, "0");
  });
  const hex = `#${bytes.join("")}`;
  const isExact = parseColor(hex)?.every(
    (linear, at) => Math.fround(linear) === Math.fround(color[at]),
  );
  return isExact ? hex : undefined;
}

/** `value` is as `read` gives it. */
export function encodeField(field: Field, value: unknown, namer: Namer): unknown {
  const { kind, custom } = field;
  if (custom) return encodeCustom(custom, value);
  if (kind === "entity") return namer.pathOf(value as Entity);
  if (kind === "asset") return value ? namer.idOf(value) : null;
  if (kind === "f32") return encodeFloat(value as number);
  if (isScalar(field)) return encodeNumber(value as number);
  if (field.stride === 1) return encodeData(value, kind === "json" ? undefined : namer.idOf);
  const parts = value as number[];
  return (kind === "color" && hexOf(parts)) || parts.map(encodeFloat);
}

/**
 * The value in the form that `parse` gives, or a `Link`. A save is `exact`: it holds what the
 * game wrote to the arrays, in range or not.
 */
export function decodeField(
  field: Field,
  raw: unknown,
  place: Place,
  { assetOf, isExact }: { assetOf: AssetFinder; isExact?: boolean },
): unknown {
  const { kind, stride } = field;
  if (kind === "entity") return raw === null ? 0 : new Link(place.text(raw), place);
  if (field.custom) return decodeCustom(field, field.custom, raw, place);
  let value = raw;
  if (kind === "asset") value = raw === null ? null : assetOf(place.text(raw), place);
  else if (isScalar(field)) value = decodeNumber(raw);
  else if (stride === 1) value = decodeData(raw, place, kind === "json" ? undefined : assetOf);
  else if (Array.isArray(raw)) value = raw.map(decodeNumber);

  if (isExact && isScalar(field) && typeof value === "number") return value;
  const isNumbers = Array.isArray(value) && value.every((part) => typeof part === "number");
  if (isExact && stride > 1 && isNumbers && (value as number[]).length === stride) return value;
  const parsed = field.parse(value);
  if (parsed !== undefined) return parsed;
  const hasNull = isNumeric(field) && [raw].flat().includes(null);
  if (!hasNull && !holdsNaN(field, value)) place.expect(field.expected, raw);
  const origin = hasNull ? "JSON.stringify writes NaN and Infinity as null. " : "";
  const advice = `${origin}Write a number there, or take the field out to get its default`;
  return place.fail(`must be ${field.expected}, not ${describe(raw)}. ${advice}.`);
}
