import type { App } from "../app/app.ts";
import { Pending } from "../app/pending.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals, type World } from "../ecs/world.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { findGround, holdStill } from "./loose-bodies.ts";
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

/** Returns the bodies that have no ground. */
function stream(world: World): Entity[] {
  const voxels = world.resource(Voxels);
  const viewers = world.query(VoxelViewer).toSorted((a, b) => a - b);
  const { streamer } = voxels[internals];
  if (viewers.length > 0 && followViewer(world, getWorldPosition(world, viewers[0])))
    streamer.followOrigin();
  const blocks = viewers.map((viewer) => voxels.blockAt(getWorldPosition(world, viewer)));
  const { ground, groundless } = findGround(world, voxels, blocks);
  streamer.update(blocks, ground);
  return groundless;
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
  // Hot swap gives a plugin a stand-in that watches what it spawns.
  installed.voxels = new VoxelWorld(world[internals].world, settings);
  watchSeed(world[internals].world, settings.seed);
  const { streamer } = installed.voxels[internals];
  const catchUp = (running: World): Entity[] => {
    if (running.resource(VoxelState).edits !== shownEdits) streamer.outdate();
    shownEdits = running.resource(VoxelState).edits;
    return stream(running);
  };
  let shownEdits = world.resource(VoxelState).edits;
  let putBack = (): void => {};
  app.addSystem(
    touchVoxels,
    {
      name: "streamVoxels",
      phase: "postUpdate",
      before: ["stepPhysics?"],
      run(running) {
        putBack = holdStill(running, catchUp(running));
      },
    },
    {
      name: "holdGroundless",
      phase: "postUpdate",
      after: ["streamVoxels", "stepPhysics?"],
      before: ["steerBipeds?", "followCameras?"],
      run() {
        putBack();
        putBack = () => {};
      },
    },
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
