import { durationOf } from "./duration.ts";
import type { Speaker } from "./speaker.ts";

/** Makes no sound, but each one lasts as long as it would. A stream never ends. */
export const silentSpeaker: Speaker = {
  isUnlocked: true,
  isPaused: false,
  playedPart: (seconds) => seconds,
  decode: async (bytes) => ({ duration: durationOf(bytes) }),
  play(sound, loop) {
    let left = loop || typeof sound === "string" ? Infinity : sound.duration;
    return {
      get hasEnded() {
        return left <= 1e-6;
      },
      update({ rate }, seconds) {
        left -= seconds * rate;
      },
      stop() {},
    };
  },
  dispose() {},
};
