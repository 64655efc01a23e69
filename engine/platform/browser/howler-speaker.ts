import { Howl, Howler, type HowlOptions } from "howler";
import { NOT_A_SOUND } from "../../audio/duration.ts";
import type { Levels, Recording, Speaker } from "../../audio/speaker.ts";
import { type PausablePlayback, StreamPlayback } from "./stream-playback.ts";

const GESTURES = ["pointerdown", "pointerup", "keydown", "touchend"];
/** The browser tells formats apart by their content. howler only wants one that is supported. */
const ANY_FORMAT = ["wav"];
/** howler gives a sound no panner if its pan is 0, and adding one later restarts it. */
const CENTRE = 1e-9;
/** Changes below this part of the gain, or of the pan's range, are saved up, as each costs a call to the audio thread. */
const AUDIBLE = 0.015;

interface Decoded extends Recording {
  readonly address: string;
}

function decode(bytes: Uint8Array): Promise<Decoded> {
  const address = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  return new Promise((resolve, reject) => {
    // While this one lives, howler keeps the samples for every other of the same address.
    const keeper: Howl = new Howl({
      src: address,
      format: ANY_FORMAT,
      onload: () => resolve({ address, duration: keeper.duration(), free }),
      onloaderror() {
        free();
        reject(new Error(NOT_A_SOUND));
      },
    });
    const free = (): void => {
      keeper.unload();
      URL.revokeObjectURL(address);
    };
  });
}

/** Each playing has a Howl of its own, as only a Howl's settings hold from the first sample. */
class HowlPlayback implements PausablePlayback {
  hasEnded = false;
  private readonly howl: Howl;
  private isPaused = false;

  constructor(
    sound: Decoded,
    private readonly loop: boolean,
    private levels: Levels,
    onError: (reason: string) => void,
  ) {
    const options: HowlOptions & { stereo?: number } = {
      src: sound.address,
      format: ANY_FORMAT,
      loop,
      volume: levels.gain,
      rate: levels.rate,
      stereo: levels.pan === 0 ? CENTRE : levels.pan,
      onend: () => {
        this.hasEnded = !loop;
      },
      onloaderror: () => onError(`it was not found, or ${NOT_A_SOUND}`),
      onplayerror: (_, error) => onError(String(error)),
    };
    this.howl = new Howl(options);
    this.howl.play();
  }

  update(levels: Levels): void {
    const { howl, levels: old } = this;
    const isNew = (scale: number, now = 0, was = 0): boolean =>
      Math.abs(now - was) > AUDIBLE * scale || (now === 0 && was !== 0);
    const gain = isNew(Math.max(old.gain, 0.2), levels.gain, old.gain) ? levels.gain : old.gain;
    const pan = gain > 0 && isNew(2, levels.pan, old.pan) ? levels.pan : old.pan;
    if (gain === old.gain && pan === old.pan && levels.rate === old.rate) return;
    // Until then howler would queue every change.
    if (!howl.playing()) return;
    if (gain !== old.gain) howl.volume(gain);
    if (levels.rate !== old.rate) howl.rate(levels.rate);
    if (pan !== undefined && pan !== old.pan) howl.stereo(pan);
    this.levels = { gain, pan, rate: levels.rate };
  }

  /** A loop stops with the context. Any other sound howler would end by the clock. */
  pause(): void {
    if (this.loop || !this.howl.playing()) return;
    this.isPaused = true;
    this.howl.pause();
  }

  resume(): void {
    if (this.isPaused) this.howl.play();
    this.isPaused = false;
  }

  stop(): void {
    this.hasEnded = true;
    this.isPaused = false;
    this.howl.unload();
  }
}

export function createHowlerSpeaker(): Speaker {
  // Its own unlocking replaces the context, and plays everything that was asked for meanwhile.
  Howler.autoUnlock = false;
  Howler.autoSuspend = false;
  // Asking for the volume creates the context.
  Howler.volume();
  const context = Howler.ctx;
  const stop = new AbortController();
  const playbacks = new Set<PausablePlayback>();
  let hasRun = false;
  let hasBeenHidden = false;

  const resume = (): void => {
    if (document.hidden) return;
    context.resume().catch(() => {});
    for (const playback of playbacks) playback.resume();
  };
  const onGesture = (): void => {
    if (navigator.userActivation?.hasBeenActive === false) return;
    hasRun = true;
    resume();
  };
  const onVisibility = (): void => {
    hasBeenHidden = true;
    hasRun ||= context.state === "running";
    if (document.hidden) {
      for (const playback of playbacks) playback.pause();
      context.suspend().catch(() => {});
    } else if (hasRun) resume();
  };
  for (const type of GESTURES)
    window.addEventListener(type, onGesture, { capture: true, signal: stop.signal });
  document.addEventListener("visibilitychange", onVisibility, { signal: stop.signal });
  if (navigator.userActivation) onGesture();

  return {
    get isUnlocked() {
      hasRun ||= context.state === "running";
      return hasRun;
    },
    get isPaused() {
      return document.hidden;
    },
    playedPart(seconds) {
      const played = hasBeenHidden || document.hidden ? 0 : seconds;
      hasBeenHidden = false;
      return played;
    },
    decode,
    play(sound, loop, levels, onError) {
      // The browser or the system may have suspended it since.
      if (context.state !== "running") resume();
      for (const old of playbacks) {
        if (old.hasEnded) playbacks.delete(old);
      }
      const playback =
        typeof sound === "string"
          ? new StreamPlayback(sound, loop, levels, onError, Howler.masterGain)
          : new HowlPlayback(sound as Decoded, loop, levels, onError);
      playbacks.add(playback);
      return playback;
    },
    dispose: () => stop.abort(),
  };
}
