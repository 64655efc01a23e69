// The compute passes that find each pixel's lights. lights/tiles.wgsl describes their buffers.
import type { World } from "../../ecs/world.ts";
import { definePass, type Pass } from "../graph/pass.ts";
import { type BufferHandle, defineBuffer } from "../graph/resources.ts";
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

const DepthRanges = defineBuffer("depth-ranges", {
  size: (view) => tileCountOf(view) * BLOCKS_PER_TILE * 12,
});

/** The lights that touch opaque pixels. */
export const OpaqueLists = defineBuffer("opaque-lists", { size: listBytes });
/** The lights anywhere between the near plane and a tile's farthest pixel. They are not pruned. */
export const ForwardLists = defineBuffer("forward-lists", { size: listBytes });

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

const depthRanges = definePass({
  ...common,
  name: "depth-ranges",
  reads: [GBuffer.depth],
  writes: [DepthRanges],
  run(pass) {
    const bind = { ...pass.gpu.state(gpuLights), depths: GBuffer.depth, ranges: DepthRanges };
    pass.dispatch(rangesShader, { bind, workgroups: groupsOver(pass.view, 2, 2) });
  },
});

function coarsePass(name: string, lists: BufferHandle): Pass {
  return definePass({
    ...common,
    name,
    reads: [LightBounds, LineMasks, DepthRanges],
    writes: [lists],
    run(pass) {
      const { world, view } = pass;
      const inputs = { bounds: LightBounds, masks: LineMasks, ranges: DepthRanges };
      pass.encoder.clearBuffer(pass.output(lists), 0, 4);
      pass.dispatch(coarseShader, {
        workgroups: groupsOver(view, 8, 4),
        defines: lists === ForwardLists ? { FORWARD: true } : { PRUNED: isPruning(world) },
        bind: { ...pass.gpu.state(gpuLights), ...inputs, lists },
      });
      world.resource(LightListBudget).watch(pass, name, pass.output(lists), tileCountOf(view));
    },
  });
}

const finePruning = definePass({
  ...common,
  name: "fine-pruning",
  reads: [GBuffer.depth],
  modifies: [OpaqueLists],
  runIf: (world) => isCulling(world) && isPruning(world),
  run(pass) {
    pass.dispatch(fineShader, {
      workgroups: groupsOver(pass.view, 2, 2),
      defines: pass.world.resource(Lights).defines,
      bind: { ...pass.gpu.state(gpuLights), depths: GBuffer.depth, lists: OpaqueLists },
    });
  },
});

/** A tile whose header is zero takes every light. */
const unculledLists = definePass({
  ...common,
  name: "unculled-lists",
  writes: [OpaqueLists, ForwardLists],
  runIf: (world) => !isCulling(world),
  run(pass) {
    for (const lists of [OpaqueLists, ForwardLists]) pass.encoder.clearBuffer(pass.output(lists));
  },
});

export const cullingPasses = [
  lightBounds,
  depthRanges,
  coarsePass("coarse-lists", OpaqueLists),
  finePruning,
  coarsePass("forward-lists", ForwardLists),
  unculledLists,
];
