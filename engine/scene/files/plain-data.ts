// Data as JSON. What JSON lacks is written as { "$": kind, "value": … }.
import { describe } from "../../ecs/messages.ts";
import { DEEPEST_NESTING } from "./limits.ts";
import { isObject, type JsonObject, type Place } from "./place.ts";

/** Less the levels that lie above a field in a file. */
const DEEPEST = DEEPEST_NESTING - 10;
const ARRAYS = {
  Float32Array,
  Float64Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Uint8Array,
};

export const encodeNumber = (value: number): number | string =>
  Number.isFinite(value) ? value + 0 : String(value);

export const decodeNumber = (raw: unknown): unknown =>
  raw === "Infinity" || raw === "-Infinity" || raw === "NaN" ? Number(raw) : raw;

/** The fewest digits that give the same 32-bit float. */
export function encodeFloat(value: number): number | string {
  const float = Math.fround(value);
  if (!Number.isFinite(float) || float === 0) return encodeNumber(float);
  for (let digits = 6; ; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
}

export function isPlain(value: unknown): value is JsonObject {
  return isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** `idOf` names an object that is not plain data, if it is an asset. */
export function encodeData(value: unknown, idOf?: (asset: object) => string, depth = 0): unknown {
  if (depth > DEEPEST) throw new Error(`it contains itself, or is nested over ${DEEPEST} deep.`);
  const inner = (each: unknown, levels = 1): unknown => encodeData(each, idOf, depth + levels);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $: "undefined" };
  if (typeof value === "number") {
    return Number.isFinite(value) ? value + 0 : { $: "number", value: String(value) };
  }
  if (Array.isArray(value)) return Array.from(value, (each) => inner(each));
  if (value instanceof Map) return { $: "Map", value: inner([...value]) };
  if (value instanceof Set) return { $: "Set", value: inner([...value]) };
  if (value instanceof Date) return { $: "Date", value: inner(value.getTime()) };
  if (isPlain(value)) {
    if ("$" in value) return { $: "Object", value: inner(Object.entries(value)) };
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inner(each)]));
  }
  const kind = typeof value === "object" ? value.constructor?.name : undefined;
  if (kind && Object.hasOwn(ARRAYS, kind)) {
    const encode = kind === "Float32Array" ? encodeFloat : encodeNumber;
    return { $: kind, value: Array.from(value as Float32Array, encode) };
  }
  if (kind && idOf) return { $: "asset", value: idOf(value) };
  throw new Error(`it holds ${kind ? `a ${kind}` : describe(value)}, which is not plain data.`);
}

export function decodeData(
  raw: unknown,
  place: Place,
  assetOf?: (id: string, place: Place) => object | null,
): unknown {
  const inner = (each: unknown, step: string | number): unknown =>
    typeof each === "object" ? decodeData(each, place.at(step), assetOf) : each;
  if (Array.isArray(raw)) return raw.map(inner);
  if (!isObject(raw)) return raw;
  if (!("$" in raw)) {
    return Object.fromEntries(Object.entries(raw).map(([key, each]) => [key, inner(each, key)]));
  }
  const kind = String(raw.$);
  const items = (): unknown[] => place.at("value").list(raw.value).map(inner);
  const pairs = (): [string, unknown][] =>
    items().map((pair) => place.list(pair) as [string, unknown]);
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(raw.value);
  if (kind === "Date") return new Date(Number(inner(raw.value, "value")));
  if (kind === "Map") return new Map(pairs());
  if (kind === "Set") return new Set(items());
  if (kind === "Object") return Object.fromEntries(pairs());
  if (kind === "asset" && assetOf) return assetOf(place.at("value").text(raw.value), place);
  if (Object.hasOwn(ARRAYS, kind)) return new ARRAYS[kind as "Float32Array"](items().map(Number));
  return place.at("$").fail(`${describe(raw.$)} is no kind of value.`);
}
