import { Transform } from "minamo";
import { CharacterController, physicsPlugin } from "minamo/physics";
import { Voxels, VoxelViewer, voxelPlugin } from "minamo/voxel";
import { emptyGame } from "../support/scenes.ts";
import flat from "./flat.generator.ts";

/** A player on flat ground, with physics. */
export async function voxelGame(options = {}, { position = [0.5, 0, 0.5], saves } = {}) {
  const game = await emptyGame({ saves });
  await game.app.use(physicsPlugin);
  await game.app.use(voxelPlugin({ generator: flat, viewDistance: 40, ...options }));
  const player = game.world.spawn(VoxelViewer(), CharacterController(), Transform({ position }));
  await game.app.ready();
  game.step();
  return Object.assign(game, { player, voxels: game.world.resource(Voxels) });
}
