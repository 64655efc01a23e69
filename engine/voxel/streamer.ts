import { Pending } from "../app/pending.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import type { BuiltChunk, ChunkJob } from "./build-chunk.ts";
import type { Chunk, ChunkEntities } from "./chunk-entities.ts";
import { type ChunkPlace, distanceTo, overlap, placesAround, planChunks } from "./chunk-plan.ts";
import { CHUNK, PAD } from "./volume.ts";
import type { WorkerPool } from "./worker-pool.ts";

/** Metres. So near a viewer, the ground never waits for a worker, and has colliders. */
export const SOLID_REACH = 12;
/** Metres that the viewer goes before the plan is made again. */
const REPLAN_DISTANCE = 8;

export interface StreamSettings {
  readonly viewDistance: number;
  readonly memoryBudget: number;
  readonly entities: ChunkEntities;
  readonly pool: WorkerPool;
  jobFor(place: ChunkPlace): ChunkJob;
  buildHere(job: ChunkJob): BuiltChunk;
}

/** Keeps the chunks around the viewers loaded. Places are in blocks. */
export class Streamer {
  readonly chunks = new Map<string, Chunk>();
  bytes = 0;
  /** The view distance, or less where the budget is spent. */
  reach: number;
  private wanted = new Map<string, ChunkPlace>();
  private queue: ChunkPlace[] = [];
  private solid = new Set<string>();
  private centre: Vec3 | undefined;
  /** Loaded chunks that edits have outdated. */
  private readonly stale = new Set<string>();
  /** Jobs that workers have. One that is taken out of here is outdated. */
  private readonly running = new Map<string, ChunkPlace>();
  private hasNewWater = false;
  private hasWorkers = true;
  private isDisposed = false;

  constructor(
    private readonly world: World,
    private readonly settings: StreamSettings,
  ) {
    this.reach = settings.viewDistance;
  }

  get pendingCount(): number {
    return this.queue.length + this.running.size;
  }

  /** Detail follows the first viewer. Every one gets ground to stand on, and `ground` is solid too. */
  update(viewers: readonly Vec3[], ground: readonly ChunkPlace[]): void {
    const around = viewers.flatMap((viewer) => placesAround(viewer, SOLID_REACH, 1));
    const near = new Map([...around, ...ground].map((place) => [place.key, place]));
    const hasMoved =
      viewers[0] &&
      !(
        this.centre &&
        Math.hypot(...this.centre.map((part, axis) => part - viewers[0][axis])) < REPLAN_DISTANCE
      );
    const left = this.solid.difference(near);
    this.solid = new Set(near.keys());
    for (const place of near.values()) {
      if (!this.chunks.has(place.key) || this.stale.has(place.key))
        this.place(place, this.settings.buildHere(this.settings.jobFor(place)));
      this.settings.entities.setSolid(this.chunks.get(place.key) as Chunk, true);
    }
    for (const key of left)
      if (this.chunks.has(key))
        this.settings.entities.setSolid(this.chunks.get(key) as Chunk, false);
    if (hasMoved) this.plan(viewers[0]);
    this.dispatch();
  }

  /** Rebuilds what a block touches; with none, everything. */
  outdate(block?: Vec3): void {
    const touches = ({ corner, step }: ChunkPlace): boolean =>
      !block ||
      corner.every(
        (least, axis) =>
          block[axis] >= least - PAD * step && block[axis] < least + (CHUNK + PAD) * step,
      );
    for (const place of [...this.chunks.values(), ...this.running.values()]) {
      if (!touches(place) || (this.stale.has(place.key) && !this.running.has(place.key))) continue;
      this.stale.add(place.key);
      this.running.delete(place.key);
      this.queue.push(this.wanted.get(place.key) ?? place);
    }
  }

  /** The water's mesh is in world space. */
  followOrigin(): void {
    this.settings.entities.showWater(this.chunks.values());
  }

  dispose(): void {
    this.isDisposed = true;
    this.queue = [];
    this.settings.pool.dispose();
  }

  private plan(centre: Vec3): void {
    const { viewDistance, memoryBudget } = this.settings;
    if (this.pendingCount === 0 && this.bytes < memoryBudget * 0.7)
      this.reach = Math.min(viewDistance, this.reach * 1.1 + 1);
    this.centre = centre;
    const places = planChunks(centre, this.reach);
    this.wanted = new Map(places.map((place) => [place.key, place]));
    // The queue is taken from its end.
    this.queue = places
      .filter((place) => this.isDue(place) && !this.running.has(place.key))
      .reverse();
    this.sweep();
  }

  private isDue({ key }: ChunkPlace): boolean {
    return this.wanted.has(key) && (!this.chunks.has(key) || this.stale.has(key));
  }

  private dispatch(): void {
    const { pool, jobFor, buildHere } = this.settings;
    while (this.queue.length > 0 && (this.hasWorkers ? pool.hasRoom : this.running.size === 0)) {
      const place = { ...(this.queue.pop() as ChunkPlace) };
      if (!this.isDue(place) || this.running.has(place.key)) continue;
      const job = jobFor(place);
      const later = (): Promise<BuiltChunk> =>
        new Promise((resolve) => setTimeout(resolve)).then(() => buildHere(job));
      const building = this.hasWorkers
        ? pool.build(job).catch((error) => this.withoutWorkers(error, later))
        : later();
      this.running.set(place.key, place);
      this.world.resource(Pending).track(building.then((built) => this.receive(place, built)));
    }
    if (this.hasNewWater && (this.pendingCount === 0 || this.world.time.frameCount % 30 === 29)) {
      this.hasNewWater = false;
      this.settings.entities.showWater(this.chunks.values());
    }
  }

  private withoutWorkers(error: unknown, build: () => Promise<BuiltChunk>): Promise<BuiltChunk> {
    this.hasWorkers = false;
    this.world.log.warn(
      `Chunks are built on the main thread, as a worker failed: ${messageOf(error)}`,
    );
    return build();
  }

  private receive(place: ChunkPlace, built: BuiltChunk): void {
    if (this.isDisposed) return;
    if (this.running.get(place.key) === place) {
      this.running.delete(place.key);
      if (this.isDue(place)) this.place(place, built);
      this.sweep();
    }
    this.dispatch();
  }

  private place(place: ChunkPlace, built: BuiltChunk): void {
    this.remove(place.key);
    const chunk = this.settings.entities.spawn(place, built);
    this.chunks.set(place.key, chunk);
    this.bytes += chunk.bytes;
    this.hasNewWater ||= built.water.length > 0;
    this.running.delete(place.key);
    this.settings.entities.setSolid(chunk, this.solid.has(place.key));
    this.keepBudget();
  }

  private remove(key: string): void {
    const chunk = this.chunks.get(key);
    this.stale.delete(key);
    if (!chunk) return;
    if (chunk.ref) this.world.destroy(chunk.ref.entity);
    this.chunks.delete(key);
    this.bytes -= chunk.bytes;
    this.hasNewWater ||= chunk.built.water.length > 0;
  }

  /** A chunk that is no longer wanted stays until what replaces it is there, so that no hole shows. */
  private sweep(): void {
    const awaited = [...this.queue, ...this.running.values()];
    for (const chunk of this.chunks.values()) {
      if (this.wanted.has(chunk.key) || this.solid.has(chunk.key)) continue;
      if (!chunk.ref || !awaited.some((place) => overlap(place, chunk) && this.isDue(place)))
        this.remove(chunk.key);
    }
  }

  /** Gives up what is no longer wanted, and then what is farthest. */
  private keepBudget(): void {
    const { centre } = this;
    if (this.bytes <= this.settings.memoryBudget || !centre) return;
    const rank = (chunk: Chunk): number =>
      this.wanted.has(chunk.key) ? distanceTo(chunk, centre) : Number.MAX_VALUE;
    const spare = [...this.chunks.values()].filter(
      ({ key, bytes }) => bytes > 0 && !this.solid.has(key),
    );
    for (const chunk of spare.sort((a, b) => rank(b) - rank(a))) {
      if (this.bytes <= this.settings.memoryBudget) break;
      this.reach = Math.min(this.reach, Math.max(0, rank(chunk) - 1));
      this.remove(chunk.key);
    }
    for (const [key, place] of this.wanted)
      if (distanceTo(place, centre) > this.reach) this.wanted.delete(key);
  }
}
