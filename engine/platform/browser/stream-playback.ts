import { NOT_A_SOUND } from "../../audio/duration.ts";
import type { Levels, Playback } from "../../audio/speaker.ts";
import { clamp } from "../../math/scalar.ts";

/** A playback that the speaker can hold where it is. */
export interface PausablePlayback extends Playback {
  pause(): void;
  /** Does nothing to one that is playing. */
  resume(): void;
}

/** Plays a file as it downloads. iOS ignores a media element's volume, so it goes through a gain node. */
export class StreamPlayback implements PausablePlayback {
  hasEnded = false;
  private element = new Audio();
  private gainNode: GainNode | undefined;
  private isPaused = false;

  constructor(
    private readonly address: string,
    private readonly loop: boolean,
    private levels: Levels,
    private readonly onError: (reason: string) => void,
    output: AudioNode,
  ) {
    const context = output.context as AudioContext;
    this.gainNode = new GainNode(context, { gain: levels.gain });
    this.element.crossOrigin = "anonymous";
    context.createMediaElementSource(this.element).connect(this.gainNode).connect(output);
    this.open();
  }

  update(levels: Levels): void {
    if (levels.gain === this.levels.gain && levels.rate === this.levels.rate) return;
    this.levels = levels;
    this.applyLevels();
  }

  pause(): void {
    this.isPaused = true;
    this.element.pause();
  }

  resume(): void {
    this.isPaused = false;
    // iOS may refuse until the next touch, which resumes it again. Faults of the file go to `fail`.
    if (!this.hasEnded && this.element.paused) this.element.play().catch(() => {});
  }

  stop(): void {
    this.hasEnded = true;
    this.gainNode?.disconnect();
    this.element.onerror = null;
    // Only this ends the download.
    this.element.removeAttribute("src");
    this.element.load();
  }

  private open(): void {
    const { element } = this;
    element.onended = () => {
      this.hasEnded = true;
    };
    element.onerror = () => this.fail();
    element.loop = this.loop;
    element.preservesPitch = false;
    element.src = this.address;
    this.applyLevels();
    if (!this.isPaused) this.resume();
  }

  private applyLevels(): void {
    const { element, gainNode } = this;
    const { gain } = this.levels;
    // An element throws outside this range.
    const rate = clamp(this.levels.rate, 1 / 16, 16);
    if (element.playbackRate !== rate) element.playbackRate = rate;
    if (gainNode) gainNode.gain.value = gain;
    else {
      element.volume = clamp(gain, 0, 1);
      element.muted = gain === 0;
    }
  }

  private fail(): void {
    if (!this.gainNode || this.element.currentTime > 0) {
      this.onError(`it was not found, or ${NOT_A_SOUND}`);
      return;
    }
    // A file from a site that allows no CORS cannot go through a node, but an element alone plays it.
    this.gainNode.disconnect();
    this.gainNode = undefined;
    this.element = new Audio();
    this.open();
  }
}
