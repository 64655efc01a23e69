// Long lists of numbers are base64, little-endian. Short ones are plain lists, and either is read.
import type { Numbers } from "../../math/types.ts";
import type { Place } from "./place.ts";
import { encodeFloat } from "./plain-data.ts";

const LONGEST_PLAIN = 96;
const CHUNK = 2 ** 14;

type Packable = Float32Array | Uint32Array | Uint8Array;

export function pack(numbers: Packable): unknown {
  if (numbers.length <= LONGEST_PLAIN) return Array.from(numbers, encodeFloat);
  const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) {
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  }
  return btoa(binary);
}

export function unpack(
  raw: unknown,
  Type: new (buffer: ArrayBuffer) => Packable,
  place: Place,
): Numbers {
  if (Array.isArray(raw) && raw.every((each) => typeof each === "number")) return raw;
  try {
    const binary = atob(place.text(raw));
    const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
    return new Type(bytes.buffer);
  } catch {
    return place.expect("a list of numbers, or base64", raw);
  }
}
