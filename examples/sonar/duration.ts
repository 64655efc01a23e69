// A field type: a length of time, written as "1.5 s" or "250 ms" and stored as seconds.
import { f32 } from "minamo";
import { defineField } from "minamo/extend";

const SECONDS_IN: Record<string, number> = { ms: 0.001, s: 1, min: 60 };

export const duration = defineField("duration", {
  storedAs: f32(0, { min: 0.001 }),
  expected: 'a length of time, such as "1.5 s" or "250 ms"',
  pack(input) {
    const [, amount, unit] = /^([\d.]+) ?(ms|s|min)$/.exec(String(input)) ?? [];
    return unit ? Number(amount) * SECONDS_IN[unit] : undefined;
  },
  unpack: (seconds) => `${Number(seconds.toPrecision(6))} s`,
});
