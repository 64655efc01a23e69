// The CPU's whole part in particles: how many are born, and when.
import type { Values } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { BOX_FLOATS, type Bounds, emptyBounds, includePoint, packBox } from "../../math/bounds.ts";
import type { Numbers } from "../../math/types.ts";
import type { ParticleEmitter } from "./components.ts";

export type EmitterSettings = Values<(typeof ParticleEmitter)["schema"]>;

/** In the order of particles/simulate.wgsl. */
export const SHAPES = ["point", "sphere", "box", "disc"] as const;
export const CURVE_KEYS = 8;
export const MOST_PARTICLES = 2 ** 20;
/** The steady stream, and the latest bursts since the last drawn frame. */
export const BROODS = 8;

export interface Brood {
  count: number;
  firstSerial: number;
  /** Of the first, and by how much each next one is younger. */
  age: number;
  spacing: number;
}

/** Bursts draw their random numbers from elsewhere than the stream. */
const FIRST_BURST_SERIAL = 2 ** 31;

export const longestLife = ({ life }: EmitterSettings): number => Math.max(0, ...life);

/** One emitter. */
export class Emission {
  /** Around its live particles, as a packed box. */
  readonly box = new Float32Array(BOX_FLOATS);
  /** Where it was at the last drawn frame. */
  origin: Numbers | undefined;
  /** No particle outlives this game time. */
  private busyUntil = -Infinity;
  /** Of the stream. The fraction is the way to the next birth. */
  private born = 0;
  private burstSerial = FIRST_BURST_SERIAL;
  private bursts: { count: number; time: number; isSent: boolean }[] = [];
  /** Where it has been in this life's span, and in the one before. */
  private trail: [Bounds, Bounds] = [emptyBounds(), emptyBounds()];
  private trailTime = -Infinity;

  constructor(
    readonly seed: number,
    /** Game seconds up to which it has been simulated. */
    private time: number,
  ) {}

  get isBusy(): boolean {
    return this.time < this.busyUntil;
  }

  addBurst(count: number, time: number): void {
    const waiting = this.bursts.filter(({ isSent }) => !isSent);
    const joined = waiting.find((burst) => burst.time === time);
    if (joined) joined.count += count;
    else if (count > 0) this.bursts.push({ count, time, isSent: false });
    // So that a game which is never drawn does not gather them for ever.
    if (!joined && waiting.length >= BROODS - 1)
      this.bursts.splice(this.bursts.indexOf(waiting[0]), 1);
  }

  /** Catches up to `now`. `room` is the most particles that can be alive at once. */
  advance(
    settings: EmitterSettings,
    now: number,
  ): { seconds: number; broods: Brood[]; room: number } {
    const { rate } = settings;
    const life = longestLife(settings);
    const seconds = Math.max(0, now - this.time);
    const total = this.born + rate * seconds;
    const last = Math.floor(total + 1e-6);
    const count = Math.min(last - Math.floor(this.born + 1e-6), Math.ceil(rate * life));
    const first = last - count + 1;
    const broods: Brood[] = [];
    if (count > 0)
      broods.push({ count, firstSerial: first, age: (total - first) / rate, spacing: 1 / rate });
    this.bursts = this.bursts.filter(({ time }) => now - time < life);
    let room = Math.ceil(rate * life);
    for (const burst of this.bursts) {
      room += burst.count;
      if (burst.isSent) continue;
      broods.push({
        count: burst.count,
        firstSerial: this.burstSerial,
        age: now - burst.time,
        spacing: 0,
      });
      this.burstSerial += burst.count;
      burst.isSent = true;
    }
    this.born = total;
    this.time = now;
    if (broods.length > 0) this.busyUntil = Math.max(this.busyUntil, now + life);
    return { seconds, broods, room };
  }

  /** Fits `box`. `reach` is the farthest that a particle gets from where the emitter was. */
  moveTo(origin: Numbers, reach: number, life: number): void {
    if (Math.abs(this.time - this.trailTime) > life) {
      this.trail = [emptyBounds(), this.trail[0]];
      this.trailTime = this.time;
    }
    const [recent, earlier] = this.trail;
    for (const point of [origin, this.origin ?? origin]) includePoint(recent, point, 0);
    const min = recent.min.map((value, axis) => Math.min(value, earlier.min[axis]) - reach);
    const max = recent.max.map((value, axis) => Math.max(value, earlier.max[axis]) + reach);
    packBox({ min, max } as Bounds, this.box, 0);
    this.origin = origin;
  }
}

class EmissionList {
  readonly byEntity = new Map<Entity, Emission>();
  private begun = 0;

  constructor(private readonly world: World) {}

  begin(entity: Entity, settings: EmitterSettings): void {
    if (this.byEntity.has(entity)) return;
    const now = this.world.time.elapsed;
    const emission = new Emission(
      ++this.begun,
      now - (settings.prewarm ? longestLife(settings) : 0),
    );
    emission.addBurst(settings.burst, now);
    this.byEntity.set(entity, emission);
  }

  end(entity: Entity): void {
    this.byEntity.delete(entity);
  }
}

export const Emissions = defineResource("Emissions", (world) => new EmissionList(world));
