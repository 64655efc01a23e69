import { Howl, Howler, type HowlOptions } from "howler";
import { NOT_A_SOUND } from "../../audio/duration.ts";
import type { Levels, Playback, Recording, Speaker } from "../../audio/speaker.ts";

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
class HowlPlayback implements Playback {
  hasEnded = false;
  private readonly howl: Howl;

  constructor(
    sound: Decoded | string,
    loop: boolean,
    private levels: Levels,
    onError: (reason: string) => void,
  ) {
    const isStream = typeof sound === "string";
    const options: HowlOptions & { stereo?: number } = {
      src: isStream ? sound : sound.address,
      format: ANY_FORMAT,
      html5: isStream,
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

  stop(): void {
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
  let hasRun = false;

  const resume = (): void => {
    if (context.state === "running") return;
    context.resume().catch(() => {});
  };
  const onGesture = (): void => {
    if (navigator.userActivation?.hasBeenActive === false) return;
    hasRun = true;
    resume();
  };
  for (const type of GESTURES)
    window.addEventListener(type, onGesture, { capture: true, signal: stop.signal });
  if (navigator.userActivation) onGesture();

  return {
    get isUnlocked() {
      hasRun ||= context.state === "running";
      return hasRun;
    },
    decode,
    play(sound, loop, levels, onError) {
      // The browser or the system may have suspended it since.
      resume();
      return new HowlPlayback(sound as Decoded | string, loop, levels, onError);
    },
    dispose: () => stop.abort(),
  };
}
