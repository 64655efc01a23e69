import { clamp } from "./scalar.ts";
import type { Numbers, Vec3 } from "./types.ts";

/** `"#rrggbb"` or `"#rgb"` in sRGB, as colour pickers give it, or linear `[r, g, b]`. */
export type Color = string | Numbers;

export function linearFromSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

/** The linear form of a colour, or undefined if it is none. */
export function parseColor(color: unknown): Vec3 | undefined {
  if (typeof color !== "string") {
    const channels = color as Numbers | null | undefined;
    if (channels?.length !== 3) return undefined;
    const linear: Vec3 = [channels[0], channels[1], channels[2]];
    return linear.every(Number.isFinite) ? linear : undefined;
  }
  if (!/^#([\da-f]{3}|[\da-f]{6})$/i.test(color)) return undefined;
  const digits = color.length === 4 ? color.replace(/\w/g, "$&$&") : color;
  const channel = (at: number): number =>
    linearFromSrgb(Number.parseInt(digits.slice(at, at + 2), 16) / 255);
  return [channel(1), channel(3), channel(5)];
}

let hasWarnedOfPercent = false;

/** A linear colour from CSS-style hue (in turns, wrapping), saturation and lightness (0..1). */
export function hsl(hue: number, saturation: number, lightness: number): Vec3 {
  if (saturation > 5 && lightness > 5 && !hasWarnedOfPercent) {
    hasWarnedOfPercent = true;
    console.warn("hsl takes parts of 1, not degrees and percent: hsl(120 / 360, 1, 0.5).");
  }
  const chroma = saturation * Math.min(lightness, 1 - lightness);
  const channel = (shift: number): number => {
    const sector = (shift + (hue - Math.floor(hue)) * 12) % 12;
    return linearFromSrgb(lightness - chroma * clamp(Math.min(sector - 3, 9 - sector), -1, 1));
  };
  return [channel(0), channel(8), channel(4)];
}
