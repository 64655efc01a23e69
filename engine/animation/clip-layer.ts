import { type Clip, clipTime } from "../assets/clip.ts";
import { isLike } from "../ecs/field.ts";

/** One clip that an Animator is playing, or fading out. Plain data, so that it can be saved. */
export interface ClipLayer {
  clip: string;
  /** False once the Animator no longer names the clip: it plays on by itself while it fades. */
  active: boolean;
  loop: boolean;
  speed: number;
  /** The clip's part of the blend that it belongs to, in 0..1. */
  share: number;
  /** How far it has faded in, in 0..1. */
  presence: number;
  time: number;
  /** The values before the latest fixed step, to interpolate from. */
  previousPresence: number;
  previousTime: number;
}

export const newLayer = (clip: string, presence: number): ClipLayer => ({
  clip,
  active: false,
  loop: true,
  speed: 1,
  share: 0,
  presence,
  time: 0,
  previousPresence: presence,
  previousTime: 0,
});

export const isLayer = (item: unknown): boolean => isLike(newLayer("", 0), item);

export function displayedPresence(layer: ClipLayer, alpha: number): number {
  return layer.previousPresence + (layer.presence - layer.previousPresence) * alpha;
}

export function displayedTime(layer: ClipLayer, clip: Clip, alpha: number): number {
  return clipTime(clip, layer.time - (layer.time - layer.previousTime) * (1 - alpha), layer.loop);
}
