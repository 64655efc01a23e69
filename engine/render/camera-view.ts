import { NO_ENTITY } from "../ecs/entity.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { Camera } from "./camera.ts";
import { RenderSettings } from "./settings.ts";
import { Views } from "./view.ts";

const ORTHOGRAPHIC_DEPTH = 2000;

export function sizeCameraView(world: World, target: GPUTexture, largestSide: number): void {
  const { camera: view, output } = world.resource(Views);
  const { width, height } = target;
  const { renderScale } = world.resource(RenderSettings).values;
  const scale = Math.min(renderScale, largestSide / Math.max(width, height));
  output.width = width;
  output.height = height;
  view.width = Math.max(1, Math.round(width * scale));
  view.height = Math.max(1, Math.round(height * scale));
  view.textureWidth = view.width;
  view.textureHeight = view.height;
}

/** The first system of the render phase: later ones may rely on the camera's view. */
export const aimCameraView = defineSystem({
  name: "aimCameraView",
  phase: "render",
  run(world) {
    const { camera: view, others, output } = world.resource(Views);
    others.length = 0;
    if (view.camera === NO_ENTITY) return;

    const { projection, fov, height, near, far, background } = world.get(view.camera, Camera);
    const isOrthographic = projection === "orthographic";
    if (!(far > near && Number.isFinite(near) && (isOrthographic || near > 0))) {
      const rule = isOrthographic ? "near < far" : "0 < near < far";
      const camera = `The Camera of ${labelOf(world, view.camera)}`;
      throw new Error(`${camera} needs ${rule}, but has near ${near} and far ${far}.`);
    }

    view.background = background;
    const { lens } = view;
    lens.isOrthographic = isOrthographic;
    lens.near = near;
    lens.far = isOrthographic && far === Infinity ? near + ORTHOGRAPHIC_DEPTH : far;
    lens.halfHeight = isOrthographic ? height / 2 : Math.tan(fov / 2);
    lens.halfWidth = lens.halfHeight * (output.width / output.height);
    view.setPose(getDisplayedMatrix(world, view.camera));
    view.update(world);
  },
});
