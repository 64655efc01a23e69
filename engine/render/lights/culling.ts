// The compute passes that give each 16×16 tile its lights.
import type { World } from "../../ecs/world.ts";
import { definePass, type Pass } from "../graph/pass.ts";
import type { PassContext } from "../graph/pass-context.ts";
import { type BufferHandle, defineBuffer } from "../graph/resources.ts";
import { RenderSettings } from "../settings.ts";
import { GBuffer } from "../targets.ts";
import type { View } from "../view.ts";
import { gpuLights } from "./gpu-lights.ts";
import { Lights } from "./light-list.ts";
import { LightListBudget } from "./list-budget.ts";
import { boundsShader, masksShader, tileListsShader } from "./shaders.ts";

export const TILE_SIZE = 16;
const WORKGROUP_SIZE = 64;
/** WebGPU's default limit on a storage binding. */
const MAX_LIST_BYTES = 2 ** 27;

const columnsOf = (view: View): number => Math.ceil(view.width / TILE_SIZE);
const rowsOf = (view: View): number => Math.ceil(view.height / TILE_SIZE);
const maskWordsOf = (world: World): number => Math.ceil(world.resource(Lights).localCount / 32);

function isCulling(world: World): boolean {
  const { culling } = world.resource(RenderSettings).values;
  return culling !== "off" && world.resource(Lights).localCount > 0;
}

function listBytes(view: View, world: World): number {
  const { entriesPerTile } = world.resource(LightListBudget);
  const entries = isCulling(world)
    ? Math.min(entriesPerTile, world.resource(Lights).localCount)
    : 0;
  return Math.min(4 + columnsOf(view) * rowsOf(view) * (2 + entries) * 4, MAX_LIST_BYTES);
}

export const LightBounds = defineBuffer("light-bounds", {
  size: (_, world) => world.resource(Lights).localCount * 16,
});

const LightMasks = defineBuffer("light-masks", {
  size: (view, world) => (columnsOf(view) + rowsOf(view)) * maskWordsOf(world) * 4,
});

/** The lights that touch a tile's opaque pixels. lights/tiles.wgsl gives the layout. */
export const OpaqueLists = defineBuffer("opaque-lists", { size: listBytes });
/** The lights anywhere between the near plane and a tile's farthest pixel. */
export const ForwardLists = defineBuffer("forward-lists", { size: listBytes });

const lightBounds = definePass({
  name: "light-bounds",
  stage: "lighting",
  scope: "view",
  writes: [LightBounds, LightMasks],
  run(pass) {
    const { world, view } = pass;
    const bind = { ...pass.gpu.state(gpuLights), bounds: LightBounds, masks: LightMasks };
    const { localCount } = world.resource(Lights);
    pass.dispatch(boundsShader, { bind, workgroups: [Math.ceil(localCount / WORKGROUP_SIZE)] });
    const lines = columnsOf(view) + rowsOf(view);
    const workgroups = [Math.ceil(lines / WORKGROUP_SIZE), maskWordsOf(world)] as const;
    pass.dispatch(masksShader, { bind, workgroups });
  },
});

function buildLists(pass: PassContext, lists: BufferHandle): void {
  const { world, view } = pass;
  const isFine = lists === OpaqueLists && world.resource(RenderSettings).values.culling === "fine";
  pass.encoder.clearBuffer(pass.output(lists), 0, 4);
  pass.dispatch(tileListsShader, {
    workgroups: [columnsOf(view), rowsOf(view)],
    defines: isFine
      ? { FINE: true, ...world.resource(Lights).defines }
      : { FORWARD: lists === ForwardLists },
    bind: {
      ...pass.gpu.state(gpuLights),
      bounds: LightBounds,
      masks: LightMasks,
      depths: GBuffer.depth,
      lists,
    },
  });
  const tileCount = columnsOf(view) * rowsOf(view);
  world.resource(LightListBudget).watch(pass, lists.name, pass.output(lists), tileCount);
}

function listPasses(lists: BufferHandle): Pass[] {
  const common = { stage: "lighting", scope: "view", writes: [lists] } as const;
  return [
    definePass({
      ...common,
      name: lists.name,
      reads: [LightBounds, LightMasks, GBuffer.depth],
      runIf: isCulling,
      run: (pass) => buildLists(pass, lists),
    }),
    // A tile whose header is zero takes every light.
    definePass({
      ...common,
      name: `${lists.name}-unculled`,
      runIf: (world) => !isCulling(world),
      run: (pass) => pass.encoder.clearBuffer(pass.output(lists)),
    }),
  ];
}

export const cullingPasses = [lightBounds, ...listPasses(OpaqueLists), ...listPasses(ForwardLists)];
