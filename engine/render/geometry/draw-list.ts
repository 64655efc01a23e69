import type { Material } from "../../assets/material.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { BOX_FLOATS } from "../../math/bounds.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { type View, Views } from "../view.ts";
import type { Batch } from "./batches.ts";
import {
  INSTANCE_ENTITY,
  INSTANCE_WORDS,
  type RenderableList,
  Renderables,
} from "./renderables.ts";

/** Draw calls, each a run of instances of one batch. The arrays are kept between frames. */
export class Draws {
  count = 0;
  readonly batches: Batch[] = [];
  readonly firstInstances: number[] = [];
  readonly instanceCounts: number[] = [];

  add(batch: Batch, firstInstance: number, instanceCount: number): void {
    this.batches[this.count] = batch;
    this.firstInstances[this.count] = firstInstance;
    this.instanceCounts[this.count++] = instanceCount;
  }

  /** Lets go of batches beyond `count`, and with them perhaps of meshes. */
  trim(): void {
    this.batches.length = this.count;
  }
}

/** Narrows a draw list. */
export interface DrawFilter {
  takes(material: Material): boolean;
  /** By entity: those whose flag is not `wanted` are left out. */
  readonly flags: Uint8Array;
  readonly wanted: number;
}

/** Marks a batch in `cursors` that is not counted as opaque. */
const BLENDED = -1;
const LEFT_OUT = -2;

/** What one view sees: opaque instances grouped by batch, then blended ones from back to front. */
export class DrawList {
  readonly opaque = new Draws();
  readonly blended = new Draws();
  private instanceCount = 0;
  private words = new Uint32Array();
  private visible = new Uint32Array();
  /** Pairs of a renderable and its distance, which sort as one 64-bit number. */
  private sortKeys = new BigUint64Array();
  private sortWords = new Uint32Array();
  private sortFloats = new Float32Array();
  private cursors = new Int32Array();

  get instances(): Uint32Array {
    return this.words.subarray(0, this.instanceCount * INSTANCE_WORDS);
  }

  build(renderables: RenderableList, view: View, filter?: DrawFilter): void {
    const { boxes, batchOf, instanceWords } = renderables;
    const batches = renderables.batches.live;
    this.reserve(renderables.count, batches.length);
    const { visible, cursors, sortWords, sortFloats } = this;
    const toView = view.viewFromWorld;
    for (const { index, material } of batches) {
      if (filter && !filter.takes(material)) cursors[index] = LEFT_OUT;
      else cursors[index] = material.isBlended ? BLENDED : 0;
    }

    let opaqueCount = 0;
    let blendedCount = 0;
    for (let item = 0; item < renderables.count; item++) visible[item] = item;
    const seenCount = view.frustum.keepTouching(boxes, visible, renderables.count);
    for (let index = 0; index < seenCount; index++) {
      const item = visible[index];
      const at = item * BOX_FLOATS;
      const batchIndex = batchOf[item].index;
      if (cursors[batchIndex] === LEFT_OUT) continue;
      if (
        filter &&
        filter.flags[instanceWords[item * INSTANCE_WORDS + INSTANCE_ENTITY]] !== filter.wanted
      )
        continue;
      if (cursors[batchIndex] >= 0) {
        cursors[batchIndex]++;
        visible[opaqueCount++] = item;
        continue;
      }
      const z = toView[2] * boxes[at] + toView[6] * boxes[at + 1] + toView[10] * boxes[at + 2];
      // Floats that are not negative sort as their bits do; on a tie the earlier item is drawn first.
      sortFloats[blendedCount * 2 + 1] = Math.max(0, -(z + toView[14]) - view.lens.near);
      sortWords[blendedCount++ * 2] = ~item;
    }

    this.layOutOpaque(renderables, opaqueCount);
    this.layOutBlended(renderables, opaqueCount, blendedCount);
    this.instanceCount = opaqueCount + blendedCount;
  }

  private layOutOpaque(renderables: RenderableList, count: number): void {
    const { opaque, cursors, visible } = this;
    opaque.count = 0;
    let next = 0;
    for (const batch of renderables.batches.live) {
      const instanceCount = cursors[batch.index];
      if (instanceCount <= 0) continue;
      opaque.add(batch, next, instanceCount);
      cursors[batch.index] = next;
      next += instanceCount;
    }
    opaque.trim();
    for (let index = 0; index < count; index++) {
      const item = visible[index];
      this.copyInstance(renderables, item, cursors[renderables.batchOf[item].index]++);
    }
  }

  private layOutBlended(renderables: RenderableList, first: number, count: number): void {
    const { blended } = this;
    blended.count = 0;
    this.sortKeys.subarray(0, count).sort();
    for (let index = 0; index < count; index++) {
      const item = ~this.sortWords[(count - 1 - index) * 2];
      const batch = renderables.batchOf[item];
      this.copyInstance(renderables, item, first + index);
      // A double-sided instance is drawn twice, back faces first, so it cannot share a call.
      const last = blended.count - 1;
      const joinsLast = last >= 0 && blended.batches[last] === batch;
      if (joinsLast && !batch.material.isDoubleSided) blended.instanceCounts[last]++;
      else blended.add(batch, first + index, 1);
    }
    blended.trim();
  }

  private copyInstance({ instanceWords }: RenderableList, item: number, slot: number): void {
    for (let word = 0; word < INSTANCE_WORDS; word++) {
      this.words[slot * INSTANCE_WORDS + word] = instanceWords[item * INSTANCE_WORDS + word];
    }
  }

  private reserve(itemCount: number, batchCount: number): void {
    if (batchCount > this.cursors.length) this.cursors = new Int32Array(nextPowerOfTwo(batchCount));
    if (itemCount <= this.visible.length) return;
    const capacity = nextPowerOfTwo(itemCount);
    this.words = new Uint32Array(capacity * INSTANCE_WORDS);
    this.visible = new Uint32Array(capacity);
    this.sortKeys = new BigUint64Array(capacity);
    this.sortWords = new Uint32Array(this.sortKeys.buffer);
    this.sortFloats = new Float32Array(this.sortKeys.buffer);
  }
}

const DrawLists = defineResource("DrawLists", () => new WeakMap<View, DrawList>());

export function drawListOf(world: World, view: View): DrawList {
  const lists = world.resource(DrawLists);
  if (!lists.has(view)) lists.set(view, new DrawList());
  return lists.get(view) as DrawList;
}

export const cullViews = defineSystem({
  name: "cullViews",
  phase: "render",
  after: ["collectRenderables", "aimCameraView"],
  run(world) {
    const { camera, others } = world.resource(Views);
    for (const view of [...others, camera]) {
      drawListOf(world, view).build(world.resource(Renderables), view);
    }
  },
});
