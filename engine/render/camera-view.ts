import type { Values } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { Lapse, reportFault } from "../transform/faults.ts";
import { getUsable } from "../transform/usable-values.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { Camera, depthRangeOf, hasUsablePlanes } from "./camera.ts";
import { RenderSettings } from "./settings.ts";
import { type View, Views } from "./view.ts";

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

/** The camera's fields, with the defaults in place of those that would give no picture. */
function usableValues(world: World, camera: Entity): Values<typeof Camera.schema> {
  const values = getUsable(world, camera, Camera);
  const isOrthographic = values.projection === "orthographic";
  const replace = (rule: string, ...names: (keyof typeof values)[]): void => {
    const given = names.map((name) => `${name} ${values[name]}`).join(" and ");
    const problem = `it needs ${rule}, but has ${given}.`;
    reportFault(world, camera, "Camera", names.includes("near") ? problem : new Lapse(problem));
    for (const name of names) Object.assign(values, { [name]: Camera.defaults[name] });
  };
  if (!hasUsablePlanes(values)) {
    replace(isOrthographic ? "near < far" : "0 < near < far", "near", "far");
  }
  const size = isOrthographic ? "height" : "fov";
  if (values[size] === 0 || values[size] === Infinity) replace(`a finite ${size} above 0`, size);
  return values;
}

function aim(world: World, view: View, aspect: number): void {
  const values = usableValues(world, view.camera);
  const { projection, fov, height, background } = values;
  const isOrthographic = projection === "orthographic";
  view.background = background;
  const { lens } = view;
  lens.isOrthographic = isOrthographic;
  [lens.near, lens.far] = depthRangeOf(values);
  lens.halfHeight = isOrthographic ? height / 2 : Math.tan(fov / 2);
  lens.halfWidth = lens.halfHeight * aspect;
  view.setPose(getDisplayedMatrix(world, view.camera));
  view.update(world);
}

/** The first system of the render phase: later ones may rely on the camera's view. */
export const aimCameraView = defineSystem({
  name: "aimCameraView",
  phase: "render",
  run(world) {
    const { camera: view, others, output } = world.resource(Views);
    others.length = 0;
    if (view.camera !== NO_ENTITY) aim(world, view, output.width / output.height);
  },
});

/**
 * Draws the scene once more in this frame, through `camera` and before the main picture. Call it
 * from a system in `SystemSets.views`. Passes whose scope is `"view"` run for it.
 */
export function addView(
  world: World,
  view: View,
  camera: Entity,
  { width, height }: { width: number; height: number },
): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new Error(`A view's sides must be whole numbers above 0, not ${width}×${height}.`);
  }
  Object.assign(view, { camera, width, height, textureWidth: width, textureHeight: height });
  aim(world, view, width / height);
  world.resource(Views).others.push(view);
}
