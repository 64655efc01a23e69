// The compute passes that find each pixel's lights. lights/tiles.wgsl describes their buffers.
import type { World } from "../../ecs/world.ts";
import { definePass, type Pass } from "../graph/pass.ts";
import { type BufferHandle, defineBuffer, type TextureHandle } from "../graph/resources.ts";
import { RenderSettings } from "../settings.ts";
import { GBuffer } from "../targets.ts";
import type { View } from "../view.ts";
import { gpuLights } from "./gpu-lights.ts";
import { Lights } from "./light-list.ts";
import { LightListBudget } from "./list-budget.ts";
import { boundsShader, coarseShader, fineShader, masksShader, rangesShader } from "./shaders.ts";

export const TILE_SIZE = 16;
export const BLOCK_SIZE = 4;
const BLOCKS_PER_TILE = (TILE_SIZE / BLOCK_SIZE) ** 2;
/** WebGPU's default limit on a storage binding. */
const MAX_LIST_BYTES = 2 ** 27;

const columnsOf = (view: View): number => Math.ceil(view.width / TILE_SIZE);
const rowsOf = (view: View): number => Math.ceil(view.height / TILE_SIZE);
const tileCountOf = (view: View): number => columnsOf(view) * rowsOf(view);
const lightCountOf = (world: World): number => world.resource(Lights).localCount;
const maskWordsOf = (world: World): number => Math.ceil(lightCountOf(world) / 32);

/** Enough workgroups to cover the view, if each covers so many tiles. */
function groupsOver(view: View, across: number, down: number): [number, number] {
  return [Math.ceil(columnsOf(view) / across), Math.ceil(rowsOf(view) / down)];
}

function isCulling(world: World): boolean {
  return world.resource(RenderSettings).values.culling !== "off" && lightCountOf(world) > 0;
}

export function isPruning(world: World): boolean {
  return world.resource(RenderSettings).values.culling === "fine";
}

function listBytes(view: View, world: World): number {
  const most = isCulling(world) ? lightCountOf(world) + maskWordsOf(world) * BLOCKS_PER_TILE : 0;
  const words = Math.min(world.resource(LightListBudget).wordsPerTile, most);
  return Math.min(4 + tileCountOf(view) * (2 + words) * 4, MAX_LIST_BYTES);
}

export const LightBounds = defineBuffer("light-bounds", {
  size: (_, world) => lightCountOf(world) * 16,
});

const LineMasks = defineBuffer("line-masks", {
  size: (view, world) => (columnsOf(view) + rowsOf(view)) * maskWordsOf(world) * 4,
});

const common = { stage: "lighting", scope: "view", runIf: isCulling } as const;

const lightBounds = definePass({
  ...common,
  name: "light-bounds",
  writes: [LightBounds, LineMasks],
  run(pass) {
    const { world, view } = pass;
    const bind = { ...pass.gpu.state(gpuLights), bounds: LightBounds, masks: LineMasks };
    pass.dispatch(boundsShader, { bind, workgroups: [Math.ceil(lightCountOf(world) / 64)] });
    const lineGroups = Math.ceil((columnsOf(view) + rowsOf(view)) / 64);
    pass.dispatch(masksShader, { bind, workgroups: [lineGroups, maskWordsOf(world)] });
  },
});

/** Lists, and the passes that fill them. A pass whose lists nobody reads is dropped. */
interface Culling {
  readonly lists: BufferHandle;
  readonly passes: Pass[];
}

function coarseLists(
  name: string,
  passName: string,
  ranges: BufferHandle,
  isForward: boolean,
): Culling {
  const lists = defineBuffer(name, { size: listBytes });
  const coarse = definePass({
    ...common,
    name: passName,
    reads: [LightBounds, LineMasks, ranges],
    writes: [lists],
    run(pass) {
      const { world, view } = pass;
      pass.encoder.clearBuffer(pass.output(lists), 0, 4);
      pass.dispatch(coarseShader, {
        workgroups: groupsOver(view, 8, 4),
        defines: isForward ? { FORWARD: true } : { PRUNED: isPruning(world) },
        bind: {
          ...pass.gpu.state(gpuLights),
          bounds: LightBounds,
          masks: LineMasks,
          ranges,
          lists,
        },
      });
      world.resource(LightListBudget).watch(pass, name, pass.output(lists), tileCountOf(view));
    },
  });
  // A tile whose header is zero takes every light.
  const unculled = definePass({
    ...common,
    name: `unculled-${name}`,
    writes: [lists],
    runIf: (world) => !isCulling(world),
    run: (pass) => pass.encoder.clearBuffer(pass.output(lists)),
  });
  return { lists, passes: [coarse, unculled] };
}

/** Fine-pruned lists for the surfaces in a depth texture. `prefix` starts the names of the passes. */
export function prunedLists(
  prefix: string,
  depths: TextureHandle,
  isNeeded?: Pass["runIf"],
): Culling & { ranges: BufferHandle } {
  const ranges = defineBuffer(`${prefix}depth-ranges`, {
    size: (view) => tileCountOf(view) * BLOCKS_PER_TILE * 12,
  });
  const { lists, passes } = coarseLists(`${prefix}lists`, `${prefix}coarse-lists`, ranges, false);
  const findRanges = definePass({
    ...common,
    name: ranges.name,
    reads: [depths],
    writes: [ranges],
    run(pass) {
      const bind = { ...pass.gpu.state(gpuLights), depths, ranges };
      pass.dispatch(rangesShader, { bind, workgroups: groupsOver(pass.view, 2, 2) });
    },
  });
  const prune = definePass({
    ...common,
    name: `${prefix}fine-pruning`,
    reads: [depths],
    modifies: [lists],
    runIf: (world) => isCulling(world) && isPruning(world),
    run(pass) {
      pass.dispatch(fineShader, {
        workgroups: groupsOver(pass.view, 2, 2),
        defines: pass.world.resource(Lights).defines,
        bind: { ...pass.gpu.state(gpuLights), depths, lists },
      });
    },
  });
  const whenNeeded = (pass: Pass): Pass =>
    definePass({
      ...pass,
      runIf: (world, view) =>
        Boolean((isNeeded?.(world, view) ?? true) && pass.runIf?.(world, view)),
    });
  return { lists, ranges, passes: [findRanges, ...passes, prune].map(whenNeeded) };
}

const opaque = prunedLists("", GBuffer.depth);
const forward = coarseLists("forward-lists", "forward-lists", opaque.ranges, true);

/** The lights that touch opaque pixels. */
export const OpaqueLists = opaque.lists;
/** The lights anywhere between the near plane and a tile's farthest pixel. They are not pruned. */
export const ForwardLists = forward.lists;

export const cullingPasses = [lightBounds, ...opaque.passes, ...forward.passes];
