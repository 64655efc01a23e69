// Makes the sounds of the examples: bun examples/sounds/build.ts
import { join } from "node:path";
import { Random } from "minamo";
import { encodeWave } from "./wave.ts";

const RATE = 16_000;
const TURN = Math.PI * 2;

const silence = (seconds: number): Float32Array => new Float32Array(seconds * RATE);

/** Adds a struck note. What runs past the end wraps round, so that a loop has no seam. */
function strike(track: Float32Array, start: number, semitones: number, decay: number): void {
  const pitch = 220 * 2 ** (semitones / 12);
  for (let at = 0; at < (7 / decay) * RATE; at++) {
    const time = at / RATE;
    const tone = Math.sin(
      TURN * pitch * time + Math.exp(-6 * time) * Math.sin(TURN * pitch * 2 * time),
    );
    const swell = Math.min(1, time * 200) * Math.exp(-decay * time);
    track[(Math.round(start * RATE) + at) % track.length] += 0.22 * tone * swell;
  }
}

function tune(notes: number[], beat: number, decay: number): Float32Array {
  const track = silence(notes.length * beat);
  for (const [index, note] of notes.entries()) strike(track, index * beat, note, decay);
  return track;
}

function chime(): Float32Array {
  const track = silence(1);
  strike(track, 0, 19, 8);
  strike(track, 0.08, 26, 8);
  return track;
}

function fire(): Float32Array {
  const random = new Random(1);
  let rumble = 0;
  let crackle = 0;
  return silence(2).map(() => {
    rumble += (random.range(-1, 1) - rumble) * 0.03;
    crackle = random.range(0, RATE) < 14 ? random.range(0.2, 0.6) : crackle * 0.99;
    return rumble + crackle * random.range(-1, 1);
  });
}

const sounds = {
  chime: chime(),
  fire: fire(),
  calm: tune([-12, 0, 7, 10, -9, 3, 7, 5], 0.5, 2),
  brisk: tune([-5, 7, 10, 14, 12, 10, 7, 5, -7, 5, 9, 12, 10, 9, 5, 2], 0.1875, 6),
};
for (const [name, samples] of Object.entries(sounds)) {
  await Bun.write(join(import.meta.dir, `../public/${name}.wav`), encodeWave(samples, RATE));
}
