import { AntiAliasing, Bloom, Camera, defineSystem, FollowCamera, findByTag, Input } from "minamo";
import { isPlaying, Night } from "./night.ts";

export const CAMERA_EFFECTS = [Bloom({ intensity: 0.5 }), AntiAliasing()];
export const PLAYER_LENS = Camera({ fov: 0.95, exposure: 1.45, priority: -9 });
const SECONDS_A_VIEW = 9;

/** Behind the title, the level's viewpoints take turns. In play, the lamplighter's camera wins. */
export const directCameras = defineSystem({
  name: "directCameras",
  phase: "frame",
  query: [FollowCamera],
  run(world, followers) {
    const isTitle = world.resource(Night).outcome === "waiting";
    const { priority } = world.store(Camera);
    for (const camera of followers) priority[camera] = isTitle ? -9 : 0;
    const views = findByTag(world, "viewpoint").sort((a, b) => a - b);
    const turn = Math.floor(world.time.elapsed / SECONDS_A_VIEW) % views.length;
    for (const [index, view] of views.entries()) priority[view] = index === turn ? -1 : -2;
    world.resource(Input).wantsPointerLock = isPlaying(world) && world.time.scale > 0;
  },
});
