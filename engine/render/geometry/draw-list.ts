import type { Material } from "../../assets/material.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { BOX_FLOATS } from "../../math/bounds.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { type View, Views } from "../view.ts";
import type { Batch } from "./batches.ts";
import { BLENDED, INSTANCE_WORDS, LEFT_OUT } from "./kernel/layout.ts";
import { type RenderableList, Renderables } from "./renderables.ts";
import type { Visibility } from "./visibility.ts";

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

/** What one view sees: opaque instances grouped by batch, then blended ones from back to front. */
export class DrawList {
  readonly opaque = new Draws();
  readonly blended = new Draws();
  private instanceCount = 0;
  private words = new Uint32Array();
  private sortKeys = new BigUint64Array();

  get instances(): Uint32Array {
    return this.words.subarray(0, this.instanceCount * INSTANCE_WORDS);
  }

  build(renderables: RenderableList, view: View, filter?: DrawFilter): void {
    const { kernel, cursors, planes, filterFlags, instances } = renderables.visibility;
    for (const { index, material } of renderables.batches.live) {
      if (filter && !filter.takes(material)) cursors[index] = LEFT_OUT;
      else cursors[index] = material.isBlended ? BLENDED : 0;
    }
    if (filter) filterFlags.set(filter.flags);
    view.frustum.writeTransposed(planes);
    const opaqueCount = kernel.cull(renderables.count, filter?.wanted ?? -1);
    this.instanceCount = opaqueCount + kernel.blendedCount.value;
    this.layOutOpaque(renderables);
    this.layOutBlended(renderables, opaqueCount, view);
    kernel.gather(opaqueCount, this.instanceCount);

    const length = this.instanceCount * INSTANCE_WORDS;
    if (length > this.words.length) this.words = new Uint32Array(nextPowerOfTwo(length));
    this.words.set(instances.subarray(0, length));
  }

  /** Turns each batch's count into where its instances start. */
  private layOutOpaque({ batches, visibility: { cursors } }: RenderableList): void {
    const { opaque } = this;
    opaque.count = 0;
    let next = 0;
    for (const batch of batches.live) {
      const instanceCount = cursors[batch.index];
      if (instanceCount <= 0) continue;
      opaque.add(batch, next, instanceCount);
      cursors[batch.index] = next;
      next += instanceCount;
    }
    opaque.trim();
  }

  /** Pairs of an inverted item and its distance, nearest first. A pair sorts as one 64-bit number. */
  private sortBlended({ boxes, blended }: Visibility, count: number, view: View): Uint32Array {
    if (count > this.sortKeys.length) this.sortKeys = new BigUint64Array(nextPowerOfTwo(count));
    const words = new Uint32Array(this.sortKeys.buffer);
    const floats = new Float32Array(this.sortKeys.buffer);
    const toView = view.viewFromWorld;
    for (let index = 0; index < count; index++) {
      const at = blended[index] * BOX_FLOATS;
      const z = toView[2] * boxes[at] + toView[6] * boxes[at + 1] + toView[10] * boxes[at + 2];
      // Floats that are not negative sort as their bits do; on a tie the earlier item is drawn first.
      floats[index * 2 + 1] = Math.max(0, -(z + toView[14]) - view.lens.near);
      words[index * 2] = ~blended[index];
    }
    this.sortKeys.subarray(0, count).sort();
    return words;
  }

  private layOutBlended({ batchOf, visibility }: RenderableList, first: number, view: View): void {
    const { blended } = this;
    const count = this.instanceCount - first;
    const sorted = this.sortBlended(visibility, count, view);
    blended.count = 0;
    for (let index = 0; index < count; index++) {
      const item = ~sorted[(count - 1 - index) * 2];
      const batch = batchOf[item];
      visibility.visible[first + index] = item;
      // A double-sided instance is drawn twice, back faces first, so it cannot share a call.
      const last = blended.count - 1;
      const joinsLast = last >= 0 && blended.batches[last] === batch;
      if (joinsLast && !batch.material.isDoubleSided) blended.instanceCounts[last]++;
      else blended.add(batch, first + index, 1);
    }
    blended.trim();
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
