import { mat4 } from "wgpu-matrix";
import { Pending } from "../app/pending.ts";
import { AssetInternals } from "../assets/asset-cache.ts";
import { describe } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { getActiveCamera } from "../render/camera.ts";
import { isPresented } from "../render/presentation.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { AudioListener } from "./components.ts";
import { silentSpeaker } from "./silent-speaker.ts";
import type { Levels, Recording, Speaker } from "./speaker.ts";
import type { Voice } from "./voice.ts";

/** Beyond this many, the quietest one-shots make way. */
const MOST_VOICES = 64;
/** Seconds after which a one-shot that is still loading is no longer worth playing. */
const LATEST_START = 1;
const HISTORY_LENGTH = 256;

/** Starts, mixes and ends a world's voices, once a frame. */
export class Mixer {
  speaker: Speaker = silentSpeaker;
  voices: Voice[] = [];
  readonly history: string[] = [];
  readonly volumes = new Map<string, number>();
  private readonly loaded = new Map<string, Recording | Promise<Recording>>();

  constructor(private readonly world: World) {}

  /** Loads a sound once. It stays until `unload`. */
  load(src: string): Promise<Recording> {
    const known = this.loaded.get(src);
    if (known) return Promise.resolve(known);
    const loading = this.world
      .resource(AssetInternals)
      .acquire(src, "sound", (bytes) => this.speaker.decode(bytes));
    this.loaded.set(src, loading);
    // A failure stays in the map, so that a missing footstep is not fetched at every step.
    loading.then(
      (recording) => this.loaded.get(src) === loading && this.loaded.set(src, recording),
      () => {},
    );
    return loading;
  }

  unload(src: string): void {
    for (const voice of this.voices) {
      if (voice.src === src) voice.stop();
    }
    if (this.loaded.delete(src)) this.world.resource(AssetInternals).release(src);
  }

  add(voice: Voice, isStreamed: boolean): void {
    const { src } = voice;
    if (typeof src !== "string" || src === "")
      throw new Error(`A sound needs a file, not ${describe(src)}.`);
    if (!isPresented(this.world)) {
      voice.stop();
      return;
    }
    const known = this.loaded.get(src);
    if (isStreamed) voice.content = this.world.resource(AssetInternals).source?.addressOf(src);
    else if (known && !(known instanceof Promise)) voice.content = known;
    else {
      const arrive = (recording: Recording): void => {
        voice.content = recording;
      };
      const fail = (error: unknown): never => {
        voice.stop();
        throw error;
      };
      this.world.resource(Pending).track(this.load(src).then(arrive, fail));
    }
    // Effects from before the first click, or from while the page is hidden, would all go off at once.
    if (!this.canStart && !voice.isPatient) voice.stop();
    else this.voices.push(voice);
  }

  update(realSeconds: number): void {
    const seconds = this.speaker.playedPart(realSeconds);
    if (this.voices.length === 0) return;
    const listener = this.listener();
    const master = this.volumes.get("master") ?? 1;
    for (const voice of this.voices) {
      voice.mix(
        master * (voice.bus === "master" ? 1 : (this.volumes.get(voice.bus) ?? 1)),
        listener,
        seconds,
      );
      voice.playback?.update(levelsOf(voice), seconds);
      const hasFaded = voice.presence === 0 && voice.fadeRate < 0;
      const isTooLate = voice.state === "waiting" && !voice.isPatient && voice.age > LATEST_START;
      if (voice.playback?.hasEnded || hasFaded || isTooLate) voice.stop();
      voice.age += seconds;
    }
    this.thinOut();
    for (const voice of this.voices) {
      if (voice.state === "waiting" && voice.content && this.canStart)
        this.start(voice, voice.content);
    }
    this.voices = this.voices.filter(({ state }) => state !== "ended");
  }

  dispose(): void {
    for (const voice of this.voices.splice(0)) voice.stop();
    this.speaker.dispose();
  }

  private get canStart(): boolean {
    return this.speaker.isUnlocked && !this.speaker.isPaused;
  }

  private listener(): Float32Array {
    const { world } = this;
    const entity = world.query(AudioListener)[0] ?? getActiveCamera(world);
    return entity ? getDisplayedMatrix(world, entity) : mat4.identity();
  }

  private thinOut(): void {
    const oneShots = this.voices.filter(({ state, isPatient }) => state !== "ended" && !isPatient);
    if (oneShots.length <= MOST_VOICES) return;
    oneShots.sort((a, b) => b.gain - a.gain || a.age - b.age);
    for (const voice of oneShots.slice(MOST_VOICES)) voice.stop();
  }

  private start(voice: Voice, content: Recording | string): void {
    const onError = (reason: string): void => {
      voice.stop();
      this.world.log.error(`Cannot play ${voice.src}: ${reason}`);
    };
    voice.state = "playing";
    voice.playback = this.speaker.play(content, voice.settings.loop, levelsOf(voice), onError);
    if (this.history.push(voice.src) > HISTORY_LENGTH) this.history.shift();
  }
}

function levelsOf({ gain, pan, position, settings }: Voice): Levels {
  return { gain, pan: position && pan, rate: settings.rate };
}

export const Mixing = defineResource("Mixing", (world) => new Mixer(world));
