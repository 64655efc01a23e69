import type { Inputs } from "../ecs/component.ts";
import { parseNumbers } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import { defaultValues, parseOptions } from "../ecs/options.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { soundSchema } from "./components.ts";
import { type Mixer, Mixing } from "./mixer.ts";
import { type Sound, Voice } from "./voice.ts";

/** What `playSound` takes. */
export interface SoundOptions extends Inputs<typeof soundSchema> {
  /** In world space. Without it the sound is heard as it is. */
  position?: Numbers;
}

/** What `playMusic` takes. */
export interface MusicOptions {
  /** Seconds of cross-fade. Default 1. */
  fade?: number;
  volume?: number;
  /** Default true. */
  loop?: boolean;
  /** Plays as it downloads, and takes little memory; but a loop has a small gap. */
  stream?: boolean;
}

const DEFAULTS = defaultValues(soundSchema);

/** Music, volumes and loading. Headless, all of it works in silence. */
export class AudioControls {
  private readonly mixer: Mixer;
  private music: Voice | undefined;

  constructor(world: World) {
    this.mixer = world.resource(Mixing);
  }

  /** Those that are playing or waiting, the AudioSources' included. */
  get sounds(): readonly Sound[] {
    return this.mixer.voices.filter(({ state }) => state !== "ended");
  }

  /** The files of the latest 256 sounds to have started, oldest first. */
  get history(): readonly string[] {
    return this.mixer.history;
  }

  /** False until the player's first click or key lets the page make sound. */
  get isUnlocked(): boolean {
    return this.mixer.speaker.isUnlocked;
  }

  /** Loads files ahead of their first use. */
  async load(...sources: string[]): Promise<void> {
    await Promise.all(sources.map((src) => this.mixer.load(src)));
  }

  /** Stops a file's sounds, and frees its memory. */
  unload(src: string): void {
    this.mixer.unload(src);
  }

  /** Cross-fades to a piece, on the bus `"music"`. The piece that is playing just goes on. */
  playMusic(
    src: string,
    { fade = 1, loop = true, volume, stream = false }: MusicOptions = {},
  ): Sound {
    const settings = {
      ...DEFAULTS,
      ...parseOptions(`The music ${src}`, soundSchema, { loop, volume, bus: "music" }),
    };
    if (this.music?.src === src && this.music.state !== "ended") {
      this.music.settings = settings;
      return this.music;
    }
    const voice = new Voice(src, settings, true);
    if (fade > 0) Object.assign(voice, { presence: 0, fadeRate: 1 / fade });
    this.mixer.add(voice, stream);
    this.stopMusic(fade);
    this.music = voice;
    return voice;
  }

  stopMusic(fade = 1): void {
    this.music?.stop(fade);
    this.music = undefined;
  }

  getVolume(bus: string): number {
    return this.mixer.volumes.get(bus) ?? 1;
  }

  /** From 0 to 1. The bus `"master"` scales every other. */
  setVolume(bus: string, volume: number): void {
    if (!(volume >= 0 && volume <= 1)) {
      throw new Error(`The volume of "${bus}" must be from 0 to 1, not ${describe(volume)}.`);
    }
    this.mixer.volumes.set(bus, volume);
  }
}

export const Audio = defineResource("Audio", (world) => new AudioControls(world));

export function playSound(
  world: World,
  src: string,
  { position, ...options }: SoundOptions = {},
): Sound {
  const settings = { ...DEFAULTS, ...parseOptions(`The sound ${src}`, soundSchema, options) };
  const voice = new Voice(src, settings, settings.loop);
  voice.position = position && (parseNumbers(position, 3) as Vec3);
  if (position && !voice.position) {
    throw new Error(`The position of ${src} must be 3 finite numbers, not ${describe(position)}.`);
  }
  world.resource(Mixing).add(voice, false);
  return voice;
}
