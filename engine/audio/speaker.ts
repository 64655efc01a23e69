// What the mixer needs from a platform.

/** A loaded sound. */
export interface Recording {
  /** Seconds. */
  readonly duration: number;
  free?(): void;
}

export interface Levels {
  /** From 0 to 1. */
  readonly gain: number;
  /** From −1, left, to 1. Undefined leaves the channels as they are. */
  readonly pan: number | undefined;
  readonly rate: number;
}

export interface Playback {
  readonly hasEnded: boolean;
  /** Called each frame, with the real seconds since the last. */
  update(levels: Levels, seconds: number): void;
  stop(): void;
}

export interface Speaker {
  /** False until the player's first click or key lets the page make sound. */
  readonly isUnlocked: boolean;
  /** True while the page is hidden. Its playbacks hold their places, and no more may start. */
  readonly isPaused: boolean;
  /** Called once a frame: how many of its real seconds count for sound. None do across a pause. */
  playedPart(seconds: number): number;
  decode(bytes: Uint8Array): Promise<Recording>;
  /** `levels` hold from the first sample. A string is an address to stream from. */
  play(
    sound: Recording | string,
    loop: boolean,
    levels: Levels,
    onError: (reason: string) => void,
  ): Playback;
  dispose(): void;
}
