// Synthesised from seeded noise and sine waves.
import { Random } from "minamo";

export const RATE = 12_000;
const TURN = Math.PI * 2;
const random = new Random(2);
const { sin, exp } = Math;

type Wave = (time: number) => number;

/** Noise below about `hertz`, of roughly even loudness. */
function hiss(hertz: number): () => number {
  const share = 1 - exp((-TURN * hertz) / RATE);
  let level = 0;
  return () => {
    level += (random.range(-1, 1) - level) * share;
    return level / Math.sqrt(share);
  };
}

class Track {
  readonly samples: Float32Array;

  constructor(seconds: number) {
    this.samples = new Float32Array(Math.round(seconds * RATE));
  }

  /** What runs past the end wraps round, so that a loop has no seam. */
  add(start: number, seconds: number, wave: Wave): this {
    for (let at = 0; at < seconds * RATE; at++) {
      const edge = Math.min(1, at / 32, (seconds * RATE - at) / 200);
      this.samples[(Math.round(start * RATE) + at) % this.samples.length] += wave(at / RATE) * edge;
    }
    return this;
  }

  /** The samples, with their loudest at `peak`. */
  levelled(peak: number): Float32Array {
    const loudest = this.samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    return this.samples.map((sample) => (sample * peak) / loudest);
  }
}

const once = (seconds: number, wave: Wave): Track => new Track(seconds).add(0, seconds, wave);
const pitchOf = (semitones: number): number => 293.66 * 2 ** (semitones / 12);

/** A plucked string: its higher partials die sooner. */
function pluck(semitones: number, loudness = 1): Wave {
  const partial = (time: number, order: number): number =>
    (sin(TURN * pitchOf(semitones) * order * time) * exp(-time * (0.9 + order * 0.8))) /
    order ** 1.2;
  return (time) => loudness * [1, 2, 3, 4, 5].reduce((sum, order) => sum + partial(time, order), 0);
}

const drum =
  (hertz: number): Wave =>
  (time) =>
    sin(TURN * hertz * (time + 0.03 * (1 - exp(-time * 30)))) * exp(-time * 9);

function burst(hertz: number, decay: number, attack = 400): Wave {
  const noise = hiss(hertz);
  return (time) => noise() * exp(-time * decay) * Math.min(1, time * attack);
}

function bubble(): Wave {
  const hertz = random.range(350, 1100);
  return (time) => 0.35 * sin(TURN * hertz * time * (1 + time * 9)) * exp(-time * 45);
}

function scatter(track: Track, count: number, span: number, make: () => Wave): Track {
  for (let index = 0; index < count; index++) track.add(random.range(0, span), 0.1, make());
  return track;
}

/** Noise that swells and fades twice, overlapping, and so loops evenly. */
function bed(seconds: number, hertz: number): Track {
  const track = new Track(seconds);
  for (const start of [0, seconds / 2]) {
    const noise = hiss(hertz);
    track.add(start, seconds, (time) => 0.5 * noise() * sin((Math.PI * time) / seconds));
  }
  return track;
}

/** In D, on the five notes of the hirajoshi scale. A null is a rest. */
const MELODY = [
  ...[7, null, 8, 7, 3, null, 2, null, 0, 2, 3, null, 2, null, null, null],
  ...[7, null, 12, 14, 15, null, 14, 12, 8, null, 7, 8, 7, null, null, null],
  ...[3, null, 7, 8, 12, null, 8, 7, 3, 2, 0, null, -4, null, null, null],
  ...[-5, null, 0, 2, 3, null, 7, 3, 2, null, 3, 2, 0, null, null, null],
];
const BASS = [-12, -17, -16, -17, -21, -16, -17, -12];

function nightMusic(): Track {
  const beat = 0.55;
  const track = new Track(MELODY.length * beat);
  for (const [index, note] of MELODY.entries()) {
    for (const echo of note === null ? [] : [0, 1, 2]) {
      track.add((index + echo * 0.75) * beat, 3, pluck(note ?? 0, 0.8 * 0.3 ** echo));
    }
  }
  for (const [bar, root] of BASS.entries()) {
    const seconds = beat * 11;
    const chord = (time: number): number =>
      sin(TURN * pitchOf(root) * time) + 0.4 * sin(TURN * pitchOf(root + 7) * time);
    track.add(
      bar * 8 * beat,
      seconds,
      (time) => 0.16 * chord(time) * sin((Math.PI * time) / seconds) ** 2,
    );
    for (const offbeat of [0, 3, 6])
      track.add((bar * 8 + offbeat) * beat, 3, pluck(root + (offbeat === 3 ? 7 : 0), 0.35));
  }
  return track;
}

function chaseMusic(): Track {
  const beat = 0.2;
  const track = new Track(32 * beat);
  for (let index = 0; index < 32; index++) {
    if ([0, 3, 6].includes(index % 8)) track.add(index * beat, 0.6, drum(index % 8 ? 90 : 65));
    track.add(
      index * beat,
      0.8,
      pluck([0, 0, 3, 0, 2, 0, -4, -5][index % 8] + (index < 16 ? -12 : -5), 0.3),
    );
  }
  return track;
}

function phrase(notes: number[], beat: number): Track {
  const track = new Track(notes.length * beat + 1.5);
  for (const [index, note] of notes.entries()) track.add(index * beat, 1.5, pluck(note));
  return track;
}

export const synthesise = (): Record<string, Float32Array> => ({
  step: once(0.16, burst(900, 38))
    .add(0, 0.12, drum(110))
    .add(0.03, 0.1, burst(3500, 60))
    .levelled(0.5),
  wade: scatter(once(0.5, burst(1800, 8, 25)), 9, 0.3, bubble).levelled(0.6),
  river: scatter(bed(4, 500), 90, 4, bubble).levelled(0.5),
  ant: scatter(new Track(1.5), 34, 1.5, () => burst(5000, 160, 4000)).levelled(0.7),
  bite: once(0.3, burst(4000, 45)).add(0.04, 0.25, drum(140)).levelled(0.8),
  throw: once(0.35, burst(1100, 12, 8)).levelled(0.4),
  smash: scatter(once(1, burst(600, 4, 30)), 12, 0.2, () =>
    pluck(random.range(26, 36), 0.5),
  ).levelled(0.9),
  fire: scatter(bed(2, 140), 26, 2, () => burst(5000, 190, 4000)).levelled(0.6),
  ignite: phrase([12, 19], 0.12)
    .add(0, 0.7, burst(700, 5, 12))
    .levelled(0.6),
  "pick-up": phrase([7, 12], 0.07).levelled(0.4),
  rescue: phrase([0, 7, 12, 14, 19, 24], 0.13).levelled(0.7),
  night: nightMusic().levelled(0.7),
  chase: chaseMusic().levelled(0.8),
});
