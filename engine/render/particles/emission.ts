// The CPU's whole part in particles: how many are born, when and where.
import { mat4, vec3n } from "wgpu-matrix";
import type { Values } from "../../ecs/component.ts";
import { BOX_FLOATS, type Bounds, emptyBounds, includePoint, packBox } from "../../math/bounds.ts";
import { clamp } from "../../math/scalar.ts";
import type { Vec3 } from "../../math/types.ts";
import type { ParticleEmitter } from "./components.ts";

export type EmitterSettings = Values<(typeof ParticleEmitter)["schema"]>;

/** In the order of particles/simulate.wgsl. */
export const SHAPES = ["point", "sphere", "box", "disc"] as const;
export const CURVE_KEYS = 8;
export const MOST_PARTICLES = 2 ** 20;
/** Between two drawn frames, so that a game which is never drawn does not gather them for ever. */
const MOST_WAITING_BURSTS = 1024;

export interface Brood {
  count: number;
  firstSerial: number;
  /** Of the first, and by how much each next one is younger. */
  age: number;
  spacing: number;
  /** The emitter's world matrix for a particle of no age. */
  pose: Float32Array;
  /** Metres a second of age by which older ones were born elsewhere. */
  drift: Vec3;
}

interface Burst {
  count: number;
  readonly time: number;
  /** The emitter's world matrix at the call. Without one it is born where the emitter is drawn. */
  readonly pose?: Float32Array;
}

/** Bursts draw their random numbers from elsewhere than the stream. */
const FIRST_BURST_SERIAL = 2 ** 31;
const STILL: Vec3 = [0, 0, 0];

export const longestLife = ({ life }: EmitterSettings): number => Math.max(0, ...life);
export const originOf = (pose: Float32Array): Vec3 => [pose[12], pose[13], pose[14]];

/** One emitter. */
export class Emission {
  /** Around its live particles, as a packed box. */
  readonly box = new Float32Array(BOX_FLOATS);
  /** Its world matrix at the last drawn frame. */
  pose: Float32Array | undefined;
  /** What the next run must add to the live particles, as the world's origin has moved. */
  shift: Vec3 = STILL;
  /** No particle outlives this game time. */
  private busyUntil = -Infinity;
  /** Of the stream. The fraction is the way to the next birth. */
  private born = 0;
  private burstSerial = FIRST_BURST_SERIAL;
  private waiting: Burst[] = [];
  /** Those that may still have particles. */
  private sent: Burst[] = [];
  /** Where it has been in this life's span, and in the one before. */
  private trail: [Bounds, Bounds] = [emptyBounds(), emptyBounds()];
  private trailTime = -Infinity;

  constructor(
    readonly seed: number,
    /** As last written or drawn. */
    public settings: EmitterSettings,
    /** Game seconds up to which it has been simulated. */
    private time: number,
  ) {}

  get isBusy(): boolean {
    return this.time < this.busyUntil;
  }

  addBurst(count: number, time: number, pose?: Float32Array): void {
    const last = this.waiting.at(-1);
    const isSame = last?.time === time && pose?.every((part, at) => part === last.pose?.[at]);
    if (isSame) last.count += count;
    else if (count > 0) this.waiting.push({ count, time, pose });
    if (this.waiting.length > MOST_WAITING_BURSTS) this.waiting.shift();
  }

  /** An emission of nothing but the bursts that were asked for at `now`, if there are any. */
  partingBursts(now: number): Emission | undefined {
    const bursts = this.waiting.filter(({ time, pose }) => pose && time === now);
    if (bursts.length === 0) return undefined;
    const parting = new Emission(this.seed, { ...this.settings, rate: 0, follows: false }, now);
    parting.waiting = bursts;
    parting.burstSerial = this.burstSerial;
    parting.pose = bursts[0].pose?.slice();
    return parting;
  }

  /**
   * Catches up to `now`, when it is at `pose`; it got there by a jump if `jumpTime` is given.
   * `room` is the most particles that can be alive at once.
   */
  advance(
    now: number,
    pose: Float32Array,
    jumpTime?: number,
  ): { seconds: number; broods: Brood[]; room: number } {
    const life = longestLife(this.settings);
    const seconds = Math.max(0, now - this.time);
    const stream = this.stream(seconds, pose);
    const broods = jumpTime === undefined ? [stream] : this.split(stream, now - jumpTime);
    for (const burst of this.waiting.splice(0)) {
      const [count, age] = [burst.count, now - burst.time];
      if (age >= life) continue;
      const firstSerial = this.burstSerial;
      broods.push({ count, firstSerial, age, spacing: 0, pose: burst.pose ?? pose, drift: STILL });
      this.burstSerial += count;
      this.sent.push(burst);
    }
    this.sent = this.sent.filter(({ time }) => now - time < life);
    const room = this.sent.reduce(
      (sum, { count }) => sum + count,
      Math.ceil(this.settings.rate * life),
    );
    const filled = broods.filter(({ count }) => count > 0);
    this.time = now;
    if (filled.length > 0) this.busyUntil = Math.max(this.busyUntil, now + life);
    return { seconds, broods: filled, room };
  }

  /** Fits `box`. `reach` is the farthest that a particle gets from where the emitter was. */
  moveTo(pose: Float32Array, broods: readonly Brood[], reach: number): void {
    if (Math.abs(this.time - this.trailTime) > longestLife(this.settings)) {
      this.trail = [emptyBounds(), this.trail[0]];
      this.trailTime = this.time;
    }
    const [recent, earlier] = this.trail;
    for (const matrix of [pose, this.pose ?? pose]) includePoint(recent, matrix, 12);
    for (const brood of broods) includePoint(recent, brood.pose, 12);
    const min = recent.min.map((value, axis) => Math.min(value, earlier.min[axis]) - reach);
    const max = recent.max.map((value, axis) => Math.max(value, earlier.max[axis]) + reach);
    packBox({ min, max } as Bounds, this.box, 0);
    this.pose = pose;
  }

  /** Moves all that it holds in world space, as the origin has moved. */
  shiftBy(offset: Vec3): void {
    this.shift = vec3n.add(this.shift, offset) as Vec3;
    for (const { pose } of [this, ...this.waiting]) {
      if (pose) mat4.setTranslation(pose, vec3n.add(originOf(pose), offset), pose);
    }
    for (const { min, max } of this.trail) {
      for (const corner of [min, max]) vec3n.add(corner, offset, corner);
    }
  }

  /** The steady births of the last `seconds`, evenly along the way that it came. */
  private stream(seconds: number, pose: Float32Array): Brood {
    const { rate } = this.settings;
    const total = this.born + rate * seconds;
    const last = Math.floor(total + 1e-6);
    const most = Math.ceil(rate * longestLife(this.settings));
    const count = Math.min(last - Math.floor(this.born + 1e-6), most);
    const firstSerial = last - count + 1;
    const way = vec3n.subtract(originOf(this.pose ?? pose), originOf(pose));
    const drift = vec3n.divScalar(way, Math.max(seconds, 1e-6)) as Vec3;
    this.born = total;
    return {
      count,
      firstSerial,
      age: (total - firstSerial) / rate,
      spacing: 1 / rate,
      pose,
      drift,
    };
  }

  /** Those that are older than a jump are born where it was, the rest where it is, none between. */
  private split(stream: Brood, jumpAge: number): Brood[] {
    const { count, firstSerial, age, spacing } = stream;
    const before = clamp(Math.ceil((age - jumpAge) / spacing), 0, count);
    return [
      { ...stream, count: before, pose: this.pose ?? stream.pose, drift: STILL },
      {
        ...stream,
        count: count - before,
        firstSerial: firstSerial + before,
        age: age - before * spacing,
        drift: STILL,
      },
    ];
  }
}
