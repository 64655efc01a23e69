// `minamo/audio`. Whatever is exported here is a promise.

import * as controls from "../audio/audio.ts";
import * as components from "../audio/components.ts";
import { Mixing } from "../audio/mixer.ts";
import { mixAudio, silence } from "../audio/sources.ts";
import type { Sound } from "../audio/voice.ts";
import { servedBy, usePlugin } from "../ecs/plugins.ts";
import type { World } from "../ecs/world.ts";
import { definePresentationPlugin } from "../render/presentation.ts";
import { createHowlerSpeaker } from "./browser/howler-speaker.ts";

export type { MusicOptions, SoundOptions } from "../audio/audio.ts";
export { AudioListener } from "../audio/components.ts";
export type { Sound } from "../audio/voice.ts";

/** Turns sound on. The first `AudioSource`, `playSound` or use of `Audio` sets it up. */
export const audioPlugin = definePresentationPlugin("audio", (app) => {
  const { world } = app;
  const mixer = world.resource(Mixing);
  if (typeof AudioContext !== "undefined") mixer.speaker = createHowlerSpeaker();
  app.addSystem(mixAudio);
  world.onRemove(AudioSource, silence);
  app.onDispose(() => mixer.dispose());
});

/** Plays a sound from the entity, for as long as that lives. */
export const AudioSource = servedBy(audioPlugin, components.AudioSource);

/** Music, volumes, and the sounds that are playing. */
export const Audio = servedBy(audioPlugin, controls.Audio);

/** Plays a sound that belongs to no entity. */
export function playSound(world: World, src: string, options?: controls.SoundOptions): Sound {
  usePlugin(world, audioPlugin);
  return controls.playSound(world, src, options);
}
