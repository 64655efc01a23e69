import type { World } from "../../ecs/world.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { SceneColor } from "../targets.ts";
import { ReflectionPlanes } from "./planes.ts";

const hasPlanes = (world: World): boolean => world.resource(ReflectionPlanes).count > 0;

/** A layer for each plane: HDR, never tone-mapped, and filled from its top left. */
export const Reflections = defineTexture("reflections", {
  format: "rgba16float",
  shared: true,
  size(_, world) {
    const { views, count } = world.resource(ReflectionPlanes);
    const active = views.slice(0, count);
    const width = Math.max(...active.map((view) => view.textureWidth));
    return [width, Math.max(...active.map((view) => view.textureHeight)), count];
  },
});

/** Only brings the texture into being, for each view to add its layer to. */
export const beginReflections = definePass({
  name: "begin-reflections",
  stage: "prepare",
  scope: "frame",
  writes: [Reflections],
  runIf: hasPlanes,
  run() {},
});

export const storeReflection = definePass({
  name: "store-reflection",
  stage: "post",
  scope: "view",
  reads: [SceneColor],
  modifies: [Reflections],
  runIf: (world, view) => world.resource(ReflectionPlanes).views.includes(view),
  run(pass) {
    const { view } = pass;
    const layer = pass.world.resource(ReflectionPlanes).views.indexOf(view);
    pass.encoder.copyTextureToTexture(
      { texture: pass.input(SceneColor) },
      { texture: pass.output(Reflections), origin: [0, 0, layer] },
      [view.width, view.height],
    );
  },
});
