// `minamo/audio`. Whatever is exported here is a promise.
import { definePlugin } from "../app/app.ts";
import { AudioSource, AudioUse } from "../audio/components.ts";
import { Mixing } from "../audio/mixer.ts";
import { mixAudio, silence } from "../audio/sources.ts";
import { createHowlerSpeaker } from "./browser/howler-speaker.ts";

export { Audio, type MusicOptions, playSound, type SoundOptions } from "../audio/audio.ts";
export { AudioListener, AudioSource } from "../audio/components.ts";
export type { Sound } from "../audio/voice.ts";

/** Turns sound on. Use it before any `AudioSource` or `playSound`. */
export const audioPlugin = definePlugin((app) => {
  const { world } = app;
  const mixer = world.resource(Mixing);
  world.resource(AudioUse).isInUse = true;
  if (typeof AudioContext !== "undefined") mixer.speaker = createHowlerSpeaker();
  app.addSystem(mixAudio);
  world.onRemove(AudioSource, silence);
  app.onDispose(() => mixer.dispose());
});
