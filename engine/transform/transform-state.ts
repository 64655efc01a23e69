import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS } from "../math/affine.ts";
import { reserveRegion } from "../math/kernel-memory.ts";
import { FIXED_BYTES, HAS_OFFSET, MOVING, SLOT_BYTES, STALE, TELEPORTED } from "./kernel/flags.ts";
import kernelBytes from "./kernel/transforms.wasm" with { type: "bytes" };

type Address = "positions" | "rotations" | "scales" | "parents" | "flags" | "offsets" | "matrices";

interface Kernel
  extends Record<
    Address | "spare" | "stepStartPositions" | "firstChanged" | "lastChanged" | "hasRepaired",
    { value: number }
  > {
  allocate(start: number, slots: number): void;
  beginStep(slots: number): void;
  endStep(slots: number): void;
  update(slots: number, alpha: number): void;
  updateOne(entity: Entity, alpha: number): void;
  repair(entity: Entity): void;
  remember(entity: Entity): void;
}

/**
 * Each gives the column-major matrix that lies between an entity and its parent, as simulated, if it
 * was the one to call `setOffset`.
 */
export const SimulatedOffsets =
  defineExtension<(world: World, entity: Entity) => Float32Array | undefined>("SimulatedOffsets");

/** Each hears of every entity that is put somewhere without travelling there. */
export const JumpListeners =
  defineExtension<(world: World, entity: Entity) => void>("JumpListeners");

let kernelModule: WebAssembly.Module | undefined;

/** One world's transform arrays, in the kernel's memory, which never grows once laid out. */
export class TransformMemory {
  readonly memory: WebAssembly.Memory;
  readonly kernel: Kernel;
  readonly position: Float32Array;
  readonly rotation: Float32Array;
  readonly scale: Float32Array;
  /** Each `position` as the latest fixed step began. */
  readonly stepStartPosition: Float32Array;
  readonly parents: Uint32Array;
  readonly flags: Uint8Array;
  readonly offsets: Float32Array;
  /** World matrices as displayed, that is, interpolated. */
  readonly matrices: Float32Array<ArrayBuffer>;
  /** The entities that have an offset. */
  readonly offsetHolders = new Set<Entity>();
  /** The entities whose matrices changed since the renderer last reset this range. */
  firstChanged = Infinity;
  lastChanged = 0;

  constructor(private readonly world: World) {
    const slots = world.capacity + 1;
    const { memory, start } = reserveRegion(slots * SLOT_BYTES + FIXED_BYTES);
    kernelModule ??= new WebAssembly.Module(kernelBytes);
    const { exports } = new WebAssembly.Instance(kernelModule, { env: { memory } });
    const kernel = exports as unknown as Kernel;
    kernel.allocate(start, slots);
    const { buffer } = memory;
    this.memory = memory;
    this.kernel = kernel;
    this.position = new Float32Array(buffer, kernel.positions.value, slots * 3);
    this.rotation = new Float32Array(buffer, kernel.rotations.value, slots * 4);
    this.scale = new Float32Array(buffer, kernel.scales.value, slots * 3);
    this.stepStartPosition = new Float32Array(buffer, kernel.stepStartPositions.value, slots * 3);
    this.parents = new Uint32Array(buffer, kernel.parents.value, slots);
    this.flags = new Uint8Array(buffer, kernel.flags.value, slots);
    this.offsets = new Float32Array(buffer, kernel.offsets.value, slots * AFFINE_FLOATS);
    this.matrices = new Float32Array(buffer, kernel.matrices.value, slots * AFFINE_FLOATS);
  }

  update(slots: number, alpha: number): void {
    const { kernel } = this;
    kernel.update(slots, alpha);
    if (kernel.lastChanged.value === 0) return;
    this.firstChanged = Math.min(this.firstChanged, kernel.firstChanged.value);
    this.lastChanged = Math.max(this.lastChanged, kernel.lastChanged.value);
  }

  skipInterpolation(entity: Entity): void {
    this.flags[entity] = (this.flags[entity] & ~MOVING) | TELEPORTED;
    for (const listener of this.world.extensions(JumpListeners)) listener(this.world, entity);
  }

  simulatedOffset(entity: Entity): Float32Array | undefined {
    for (const offsetOf of this.world.extensions(SimulatedOffsets)) {
      const offset = offsetOf(this.world, entity);
      if (offset) return offset;
    }
    return undefined;
  }

  /** Puts the affine matrix at `rows[at]` between the entity and its parent. */
  setOffset(entity: Entity, rows: Float32Array, at: number): void {
    const start = entity * AFFINE_FLOATS;
    let isSame = (this.flags[entity] & HAS_OFFSET) !== 0;
    if (!isSame) this.offsetHolders.add(entity);
    for (let part = 0; part < AFFINE_FLOATS; part++) {
      isSame &&= this.offsets[start + part] === rows[at + part];
      this.offsets[start + part] = rows[at + part];
    }
    if (!isSame) this.flags[entity] |= HAS_OFFSET | STALE;
  }

  clearOffset(entity: Entity): void {
    const { flags } = this;
    this.offsetHolders.delete(entity);
    if (flags[entity] & HAS_OFFSET) flags[entity] = (flags[entity] & ~HAS_OFFSET) | STALE;
  }
}

export const TransformState = defineResource(
  "TransformState",
  (world) => new TransformMemory(world),
);
