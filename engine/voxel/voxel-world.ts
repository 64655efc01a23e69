import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { describe, errorIn, quoteAll } from "../ecs/messages.ts";
import { defineBuiltInSavedResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { type Ray, unitDirection } from "../scene/raycast.ts";
import { Saves } from "../scene/saves/save-store.ts";
import { runAction } from "./actions.ts";
import { type BlockTypes, chunkSettings } from "./blocks.ts";
import { buildChunk, type ChunkSettings } from "./build-chunk.ts";
import { ChunkEntities } from "./chunk-entities.ts";
import { addressOf, type Edits, editsWithin, readEdits, writeEdits } from "./edits.ts";
import { type Columns, columnsOf, type Generator } from "./generator.ts";
import { internals } from "./internals.ts";
import { Streamer } from "./streamer.ts";
import { Shape } from "./volume.ts";
import { WorkerPool } from "./worker-pool.ts";

const LONGEST_RAY = 10_000;

export interface VoxelSettings {
  readonly seed: number;
  readonly generator: Generator;
  readonly blocks: BlockTypes;
  readonly viewDistance: number;
  readonly memoryBudget: number;
  readonly workers: number;
}

/** The first solid block along a ray. */
export interface BlockHit {
  readonly block: Vec3;
  readonly type: string;
  /** The block that the ray came through, where a new one would go. */
  readonly before: Vec3;
  readonly distance: number;
}

/** `origin` is the block that lies at the world's own. `seed` is null until the plugin sets it. */
export const VoxelState = defineBuiltInSavedResource("VoxelState", () => ({
  origin: [0, 0, 0] as Vec3,
  edits: new Map() as Edits,
  seed: null as number | null,
}));

/** A block is named by three whole numbers, which stay the same when the world's origin moves. */
export class VoxelWorld {
  readonly [internals]: { streamer: Streamer; blocks: BlockTypes };
  private readonly settings: ChunkSettings;
  private readonly columns: Columns;
  /** Slots whose contents could not be read. */
  private readonly damaged = new Set<string>();

  constructor(
    private readonly world: World,
    { seed, generator, blocks, workers, ...limits }: VoxelSettings,
  ) {
    const settings = chunkSettings(seed, blocks);
    this.settings = settings;
    this.columns = columnsOf(generator, settings);
    const streamer = new Streamer(world, {
      ...limits,
      entities: new ChunkEntities(world, blocks, (block) => this.toWorld(block)),
      pool: new WorkerPool(generator.url, settings, workers),
      jobFor: ({ corner, step }) => ({
        corner,
        step,
        edits: editsWithin(this.edits, corner, step, settings.names),
      }),
      buildHere: (job) => buildChunk(this.columns, settings, job),
    });
    this[internals] = { streamer, blocks };
  }

  /** What is loaded, what is waited for, and how far can be seen within the budget. */
  get stats(): { chunks: number; pending: number; bytes: number; reach: number } {
    const { chunks, pendingCount, bytes, reach } = this[internals].streamer;
    return { chunks: chunks.size, pending: pendingCount, bytes, reach };
  }

  /** The block that holds a world-space point. */
  blockAt(point: Numbers): Vec3 {
    return this.world
      .resource(VoxelState)
      .origin.map((part, axis) => Math.floor(part + point[axis])) as Vec3;
  }

  /** The world-space place of a block's least corner, or of any point given in blocks. */
  toWorld(block: Numbers): Vec3 {
    return this.world.resource(VoxelState).origin.map((part, axis) => block[axis] - part) as Vec3;
  }

  /** The name of a block's type, or `"air"`, whether or not its chunk is loaded. */
  get(block: Vec3): string {
    const [chunk, cell] = addressOf(checked(block));
    const edited = this.edits.get(chunk)?.get(cell);
    return edited !== undefined && this.settings.names.includes(edited)
      ? edited
      : this.generated(block);
  }

  /** Digs, with `"air"`, or builds. Meshes and colliders near a viewer follow before the next step. */
  set(block: Vec3, type: string): void {
    const { names } = this.settings;
    if (!names.includes(type))
      throw new Error(`There is no block type ${describe(type)}. The types: ${quoteAll(names)}.`);
    if (this.get(block) === type) return;
    const [chunk, cell] = addressOf(block);
    const cells = this.edits.get(chunk) ?? new Map<number, string>();
    if (this.generated(block) === type) cells.delete(cell);
    else cells.set(cell, type);
    if (cells.size > 0) this.edits.set(chunk, cells);
    else this.edits.delete(chunk);
    this[internals].streamer.outdate(block);
  }

  isSolid(block: Vec3): boolean {
    return this.settings.shapes[this.settings.names.indexOf(this.get(block))] >= Shape.Smooth;
  }

  /** The first solid block on a world-space ray. Blocks count as cubes; `raycast` meets the smooth surface. */
  raycast(ray: Ray, maxDistance = 100): BlockHit | undefined {
    const direction = unitDirection(ray);
    let block = this.blockAt(ray.origin);
    const corner = this.toWorld(block);
    const next = direction.map((part, axis) =>
      part === 0 ? Infinity : (corner[axis] + Number(part > 0) - ray.origin[axis]) / part,
    );
    for (let [before, distance] = [block, 0]; distance <= Math.min(maxDistance, LONGEST_RAY); ) {
      if (this.isSolid(block)) return { block, type: this.get(block), before, distance };
      const axis = next.indexOf(Math.min(...next));
      [before, distance] = [block, next[axis]];
      block = block.with(axis, block[axis] + Math.sign(direction[axis])) as Vec3;
      next[axis] += 1 / Math.abs(direction[axis]);
    }
    return undefined;
  }

  /** Runs the block's `onUse`. False if it has none. */
  use(block: Vec3, entity: Entity = NO_ENTITY): boolean {
    const type = this.get(block);
    const action = this[internals].blocks[type]?.onUse;
    if (action) runAction(this.world, this, action, { block, type, entity });
    return action !== undefined;
  }

  /** The differences from the seed, as text. `saveGame` holds them too. */
  serialize(): string {
    return writeEdits(this.settings.seed, this.edits);
  }

  /** Replaces the edits with those in `text`. If that is damaged, it throws and changes nothing. */
  restore(text: string, name = "The voxel save"): void {
    const edits = readEdits(text, this.settings.seed, name);
    const used = new Set([...edits.values()].flatMap((cells) => [...cells.values()]));
    for (const type of used.difference(new Set(this.settings.names))) {
      this.world.log.warn(
        `${name}: this game has no block "${type}". Those blocks are kept, but not shown.`,
      );
    }
    this.world.resource(VoxelState).edits = edits;
    this[internals].streamer.outdate();
  }

  /** Writes the edits to a save slot. One that failed to load is left alone, unless told to `overwrite`. */
  async save(slot: string, { overwrite = false } = {}): Promise<void> {
    const { store } = this.world.resource(Saves);
    const text = this.serialize();
    try {
      if (this.damaged.has(slot) && !overwrite && (await store.read(slot)) !== undefined) {
        throw new Error(
          "it could not be loaded. Choose another slot, or pass { overwrite: true }.",
        );
      }
      await store.write(slot, text);
      this.damaged.delete(slot);
    } catch (error) {
      throw errorIn(`The voxels were not saved to "${slot}", which is unchanged`, error);
    }
  }

  /** False if the slot is empty. */
  async load(slot: string): Promise<boolean> {
    this.damaged.add(slot);
    const text = await this.world.resource(Saves).store.read(slot);
    if (text !== undefined) this.restore(text, `The voxel save "${slot}"`);
    this.damaged.delete(slot);
    return text !== undefined;
  }

  private get edits(): Edits {
    return this.world.resource(VoxelState).edits;
  }

  private generated([x, y, z]: Vec3): string {
    return this.settings.names[this.columns(x, z, 1)(y)] ?? "air";
  }
}

function checked(block: Vec3): Vec3 {
  if (block?.length === 3 && block.every(Number.isSafeInteger)) return block;
  throw new Error(
    `A block is three whole numbers, not ${describe(block)}. blockAt gives one from a point.`,
  );
}
