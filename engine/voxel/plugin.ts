import type { App } from "../app/app.ts";
import { Pending } from "../app/pending.ts";
import { SystemSets } from "../app/systems.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { internals } from "./internals.ts";
import { findGround } from "./loose-bodies.ts";
import { followViewer } from "./origin.ts";
import { watchSeed } from "./saved-seed.ts";
import { touchBlocks, VoxelViewer } from "./viewer.ts";
import { type VoxelSettings, VoxelState, VoxelWorld } from "./voxel-world.ts";

export { OriginShifted } from "./origin.ts";
export { VoxelViewer };

const Installed = defineResource("InstalledVoxels", (): { voxels?: VoxelWorld } => ({}));

/** The world's blocks. It needs `voxelPlugin`. */
export const Voxels = defineResource("Voxels", (world): VoxelWorld => {
  const { voxels } = world.resource(Installed);
  if (voxels) return voxels;
  throw new Error("There is no voxel world. Begin the game with: app.use(voxelPlugin()).");
});

function stream(world: World): void {
  const voxels = world.resource(Voxels);
  const viewers = world.query(VoxelViewer).toSorted((a, b) => a - b);
  const { streamer } = voxels[internals];
  if (viewers.length > 0 && followViewer(world, getWorldPosition(world, viewers[0])))
    streamer.followOrigin();
  const blocks = viewers.map((viewer) => voxels.blockAt(getWorldPosition(world, viewer)));
  streamer.update(blocks, findGround(world, voxels, blocks));
}

const touchVoxels = defineSystem({
  name: "touchBlocks",
  query: [VoxelViewer],
  runIf: (world) =>
    Object.values(world.resource(Voxels)[internals].blocks).some((type) => type.onTouch),
  run(world, viewers) {
    for (const viewer of viewers)
      if (world.has(viewer, VoxelViewer)) touchBlocks(world, world.resource(Voxels), viewer);
  },
});

export function installVoxels(app: App, settings: VoxelSettings): void {
  const { world } = app;
  const installed = world.resource(Installed);
  if (installed.voxels) throw new Error("A game may have one voxel world.");
  installed.voxels = new VoxelWorld(world, settings);
  watchSeed(app, settings.seed);
  const { streamer } = installed.voxels[internals];
  const catchUp = (running: World): void => {
    if (running.resource(VoxelState).edits !== shownEdits) streamer.outdate();
    shownEdits = running.resource(VoxelState).edits;
    stream(running);
  };
  let shownEdits = world.resource(VoxelState).edits;
  app.addSystem(
    touchVoxels,
    { name: "streamVoxels", phase: "postUpdate", before: [SystemSets.physics], run: catchUp },
    {
      name: "showVoxels",
      phase: "frame",
      runIf: ({ time }) => time.stepsThisFrame === 0,
      run: catchUp,
    },
  );
  // So that `app.ready()` waits for the land around a new viewer.
  world.onAdd(VoxelViewer, (real) =>
    real.resource(Pending).track(Promise.resolve().then(() => catchUp(real))),
  );
  app.onDispose(() => streamer.dispose());
}
