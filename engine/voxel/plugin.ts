import type { App } from "../app/app.ts";
import { Pending } from "../app/pending.ts";
import { FollowCamera } from "../cameras/follow-camera.ts";
import { defineComponent } from "../ecs/component.ts";
import { defineEvent } from "../ecs/events.ts";
import { text } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals, type World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { Unsaved } from "../scene/files/components.ts";
import { getParent } from "../transform/hierarchy.ts";
import { teleport } from "../transform/motion.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { runAction } from "./actions.ts";
import { type VoxelSettings, VoxelState, VoxelWorld } from "./voxel-world.ts";

/** Metres from the origin at which it moves to the viewer. There, floats are good to 0.1 mm. */
const FARTHEST = 1024;

/** The world streams around it, and it sets off the blocks that it touches. Its origin is its foot. */
export const VoxelViewer = defineComponent(
  "VoxelViewer",
  {
    /** The engine keeps this: the block that it is in. */
    inside: text(),
  },
  { requires: [Transform] },
);

/** Sent when `offset` has been added to every root's position. Add it to any that the game holds itself. */
export const OriginShifted = defineEvent<{ offset: Vec3 }>("OriginShifted");

const Installed = defineResource("InstalledVoxels", (): { voxels?: VoxelWorld; origin: Vec3 } => ({
  origin: [0, 0, 0],
}));

/** The world's blocks. It needs `voxelPlugin`. */
export const Voxels = defineResource("Voxels", (world): VoxelWorld => {
  const { voxels } = world.resource(Installed);
  if (voxels) return voxels;
  throw new Error("There is no voxel world. Begin the game with: app.use(voxelPlugin()).");
});

function shiftRoots(world: World, offset: Vec3, isShifted: (entity: number) => boolean): void {
  for (const entity of world.query(Transform)) {
    if (getParent(world, entity) || !isShifted(entity)) continue;
    teleport(
      world,
      entity,
      ...(getWorldPosition(world, entity).map((part, axis) => part + offset[axis]) as Vec3),
    );
    const { state } = world.store(FollowCamera);
    if (world.has(entity, FollowCamera))
      state[entity] = state[entity].map((part, axis) => part + (offset[axis] ?? 0));
  }
}

/** Keeps the viewer near the origin, where floats are fine enough for the picture and for physics. */
function followViewer(world: World, position: Vec3): void {
  const [state, installed] = [world.resource(VoxelState), world.resource(Installed)];
  // A save has its own origin, and what it does not hold is still placed by the old one.
  const loaded = installed.origin.map((part, axis) => part - state.origin[axis]) as Vec3;
  if (loaded.some(Boolean)) shiftRoots(world, loaded, (entity) => world.has(entity, Unsaved));
  const offset = position.map((part) =>
    Math.abs(part) > FARTHEST ? -Math.round(part / FARTHEST) * FARTHEST : 0,
  ) as Vec3;
  if (offset.some(Boolean)) {
    shiftRoots(world, offset, () => true);
    state.origin = state.origin.map((part, axis) => part - offset[axis]) as Vec3;
    world.emit(OriginShifted, { offset });
  }
  if ([...loaded, ...offset].some(Boolean))
    world.resource(Voxels)[internals].streamer.followOrigin();
  installed.origin = state.origin;
}

function stream(world: World): void {
  const voxels = world.resource(Voxels);
  const viewers = world.query(VoxelViewer).toSorted((a, b) => a - b);
  if (viewers.length > 0) followViewer(world, getWorldPosition(world, viewers[0]));
  voxels[internals].streamer.update(
    viewers.map((viewer) => voxels.blockAt(getWorldPosition(world, viewer))),
  );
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
