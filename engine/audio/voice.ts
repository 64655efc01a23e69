import { mat4, vec3n } from "wgpu-matrix";
import type { Values } from "../ecs/component.ts";
import { clamp } from "../math/scalar.ts";
import type { Vec3 } from "../math/types.ts";
import type { soundSchema } from "./components.ts";
import type { Playback, Recording } from "./speaker.ts";

export type SoundSettings = Values<typeof soundSchema>;

/** One playing of a sound. */
export interface Sound {
  readonly src: string;
  readonly bus: string;
  /** `"waiting"` for its file, or for the browser to allow sound. */
  readonly state: "waiting" | "playing" | "ended";
  /** As it is heard: after distance, fades and buses. */
  readonly gain: number;
  /** From −1, left, to 1, right. */
  readonly pan: number;
  /** Ends it, after a fade of that many seconds. */
  stop(fade?: number): void;
}

/** The part of the range over which a sound fades to nothing. */
const FADING_RANGE = 0.25;
/** Within this many metres a sound moves towards the middle, so that passing through it is smooth. */
const HEAD_RADIUS = 0.5;

export class Voice implements Sound {
  state: Sound["state"] = "waiting";
  gain = 0;
  pan = 0;
  /** In world space, if it is positional. */
  position: Vec3 | undefined;
  /** Real seconds since it was asked for. */
  age = 0;
  /** What to play, once that has loaded. */
  content: Recording | string | undefined;
  playback: Playback | undefined;
  /** How far it has faded in, from 0 to 1, and its change each second. */
  presence = 1;
  fadeRate = 0;

  constructor(
    readonly src: string,
    public settings: SoundSettings,
    /** It is worth starting late: a loop, or music. */
    readonly isPatient: boolean,
  ) {}

  get bus(): string {
    return this.settings.bus;
  }

  stop(fade = 0): void {
    if (fade > 0 && this.state === "playing") this.fadeRate = -1 / fade;
    else {
      this.playback?.stop();
      this.playback = undefined;
      this.state = "ended";
    }
  }

  /** Works out `gain` and `pan`. `listener` is a world matrix. */
  mix(busVolume: number, listener: Float32Array, seconds: number): void {
    if (this.state === "playing")
      this.presence = clamp(this.presence + this.fadeRate * seconds, 0, 1);
    // Two sounds that cross-fade by this curve keep their power.
    this.gain = this.settings.volume * busVolume * Math.sin((this.presence * Math.PI) / 2);
    if (!this.position) return;
    const { nearDistance, range } = this.settings;
    const offset = vec3n.subtract(this.position, mat4.getTranslation(listener));
    const distance = vec3n.length(offset);
    const reach = clamp((1 - distance / range) / FADING_RANGE, 0, 1);
    this.gain *= Math.min(1, nearDistance / distance) * reach || 0;
    const right = vec3n.normalize(mat4.getAxis(listener, 0));
    this.pan = clamp(vec3n.dot(offset, right) / Math.max(distance, HEAD_RADIUS), -1, 1) || 0;
  }
}
