import { vec3 } from "wgpu-matrix";
import { frameBounds } from "../../cameras/orbit-camera.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { type Bounds, emptyBounds, includePoint } from "../../math/bounds.ts";
import { Camera, getActiveCamera } from "../../render/camera.ts";
import {
  AmbientLight,
  DirectionalLight,
  PointLight,
  SpotLight,
} from "../../render/lights/components.ts";
import { SHAPES } from "../../render/lights/shapes.ts";
import type { Size } from "../../render/renderer.ts";
import { getBounds } from "../../scene/queries.ts";
import { getParent, Parent } from "../../transform/hierarchy.ts";
import { lookFrom, Transform } from "../../transform/transform.ts";
import { getWorldPosition } from "../../transform/world-space.ts";

/** Lux at which a white surface just shows as white, and the most that is left alone. */
const WELL_LIT = Math.PI;
const OVEREXPOSED = 30;

/** Blender exports real-world intensities, which would otherwise give a blank white picture. */
function exposeForLights(world: World, camera: Entity, bounds: Bounds): void {
  const centre = vec3.midpoint(bounds.min, bounds.max);
  const radius = vec3.distance(bounds.min, centre);
  let lux = 0;
  for (const sun of world.query(DirectionalLight))
    lux += world.store(DirectionalLight).intensity[sun];
  const spread = (light: Entity): number =>
    Math.max(vec3.distance(getWorldPosition(world, light), centre), radius, 0.1) ** 2;
  for (const light of world.query(PointLight))
    lux += world.get(light, PointLight).intensity / spread(light);
  for (const light of world.query(SpotLight))
    lux += world.get(light, SpotLight).intensity / spread(light);
  if (lux <= OVEREXPOSED) return;
  world.set(camera, Camera, { exposure: WELL_LIT / lux });
  const exposure = (WELL_LIT / lux).toPrecision(2);
  world.log.warn(
    `The model's lights give about ${Math.round(lux)} lux, so the exposure is ${exposure}.`,
  );
}

/** Leaves floors out, as one may reach to the horizon. */
export function boundsOfScene(world: World): Bounds | undefined {
  const all = emptyBounds();
  for (const root of world.query(Transform).filter((entity) => !getParent(world, entity))) {
    const bounds = getBounds(world, root);
    if (!bounds || bounds.min[1] === bounds.max[1]) continue;
    for (const corner of [bounds.min, bounds.max]) includePoint(all, corner, 0);
  }
  return all.min[0] <= all.max[0] ? all : undefined;
}

/** Adds a camera and lights, where a model or a scene has none of its own. */
export function stage(world: World, bounds: Bounds | undefined, { width, height }: Size): void {
  if (getActiveCamera(world) === NO_ENTITY) {
    world.spawn(...frameBounds(bounds ?? { min: [-1, -1, -1], max: [1, 1, 1] }, width / height));
  }
  const camera = getActiveCamera(world);
  const lightTypes = [AmbientLight, DirectionalLight, ...SHAPES.map((shape) => shape.component)];
  if (lightTypes.some((type) => world.query(type).length > 0)) {
    if (bounds) exposeForLights(world, camera, bounds);
    return;
  }

  world.set(camera, Camera, { background: "#3a404d" });
  const withCamera = Parent({ entity: camera });
  world.spawn(DirectionalLight({ intensity: 2.2 }), lookFrom([-1, 1.4, 1.2]), withCamera);
  world.spawn(DirectionalLight({ intensity: 0.6 }), lookFrom([1.5, 0.2, -0.3]), withCamera);
  world.spawn(AmbientLight({ intensity: 0.45 }));
}
