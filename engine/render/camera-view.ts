import { NO_ENTITY } from "../ecs/entity.ts";
import { defineSystem } from "../ecs/system.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { Camera } from "./camera.ts";
import { Views } from "./view.ts";

const ORTHOGRAPHIC_DEPTH = 2000;

/** The first system of the render phase: later ones may rely on the camera's view. */
export const aimCameraView = defineSystem({
  name: "aimCameraView",
  phase: "render",
  run(world) {
    const { camera: view, others } = world.resource(Views);
    others.length = 0;
    if (view.camera === NO_ENTITY) return;

    const { projection, fov, height, near, far } = world.get(view.camera, Camera);
    const isOrthographic = projection === "orthographic";
    if (!(far > near && Number.isFinite(near) && (isOrthographic || near > 0))) {
      const rule = isOrthographic ? "near < far" : "0 < near < far";
      const camera = `The Camera of ${labelOf(world, view.camera)}`;
      throw new Error(`${camera} needs ${rule}, but has near ${near} and far ${far}.`);
    }

    const { lens } = view;
    lens.isOrthographic = isOrthographic;
    lens.near = near;
    lens.far = isOrthographic && far === Infinity ? near + ORTHOGRAPHIC_DEPTH : far;
    lens.halfHeight = isOrthographic ? height / 2 : Math.tan(fov / 2);
    lens.halfWidth = (lens.halfHeight * view.width) / view.height;
    view.setPose(getDisplayedMatrix(world, view.camera));
    view.update(world.time.elapsed);
  },
});
