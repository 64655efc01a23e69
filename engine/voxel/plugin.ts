import type { App } from "../app/app.ts";
import { Pending } from "../app/pending.ts";
import { defineComponent } from "../ecs/component.ts";
import { text } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals, type World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { runAction } from "./actions.ts";
import { followViewer } from "./origin.ts";
import { watchSeed } from "./saved-seed.ts";
import { type VoxelSettings, VoxelState, VoxelWorld } from "./voxel-world.ts";

/** The world streams around it, and it sets off the blocks that it touches. Its origin is its foot. */
export const VoxelViewer = defineComponent(
  "VoxelViewer",
  {
    /** The engine keeps this: the block that it is in. */
    inside: text(),
  },
  { requires: [Transform] },
);

export { OriginShifted } from "./origin.ts";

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
  streamer.update(viewers.map((viewer) => voxels.blockAt(getWorldPosition(world, viewer))));
}

const touchBlocks = defineSystem({
  name: "touchBlocks",
  query: [VoxelViewer],
  run(world, viewers) {
    const voxels = world.resource(Voxels);
    const { inside } = world.store(VoxelViewer);
    for (const entity of viewers) {
      const [x, y, z] = getWorldPosition(world, entity);
      // Smoothing leaves a foot a little above or below its block's floor.
      const block = voxels.blockAt([x, y + 0.5, z]);
      const [previous, key] = [inside[entity], block.join()];
      inside[entity] = key;
      for (const rise of key === previous ? [] : [-1, 0, 1]) {
        const touched: Vec3 = [block[0], block[1] + rise, block[2]];
        const wasTouched = [-1, 0, 1].some(
          (each) => touched.with(1, touched[1] + each).join() === previous,
        );
        const type = voxels.get(touched);
        const action = voxels[internals].blocks[type]?.onTouch;
        if (action && !wasTouched)
          runAction(world, voxels, action, { block: touched, type, entity });
      }
    }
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
  const catchUp = (running: World): void => {
    if (running.resource(VoxelState).edits !== shownEdits) streamer.outdate();
    shownEdits = running.resource(VoxelState).edits;
    stream(running);
  };
  let shownEdits = world.resource(VoxelState).edits;
  app.addSystem(
    touchBlocks,
    { name: "streamVoxels", phase: "postUpdate", before: ["stepPhysics?"], run: catchUp },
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
