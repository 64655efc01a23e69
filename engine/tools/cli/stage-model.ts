import { vec3 } from "wgpu-matrix";
import { frameBounds } from "../../cameras/orbit-camera.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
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
import { Parent } from "../../transform/hierarchy.ts";
import { lookFrom } from "../../transform/transform.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import type { OpenModel } from "./open-file.ts";

/** Lux at which a white surface just shows as white, and the most that is left alone. */
const WELL_LIT = Math.PI;
const OVEREXPOSED = 30;

/** Blender exports real-world intensities, which would otherwise give a blank white picture. */
function exposeForLights(world: World, camera: Entity, model: Entity): void {
  const bounds = getBounds(world, model);
  if (!bounds) return;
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

/** Adds a camera and lights, where the model has none of its own. */
export function stageModel({ game: { world }, entity }: OpenModel, { width, height }: Size): void {
  if (getActiveCamera(world) === NO_ENTITY) {
    const bounds = getBounds(world, entity) ?? { min: [-1, -1, -1], max: [1, 1, 1] };
    world.spawn(...frameBounds(bounds, width / height));
  }
  const camera = getActiveCamera(world);
  const lightTypes = [AmbientLight, DirectionalLight, ...SHAPES.map((shape) => shape.component)];
  if (lightTypes.some((type) => world.query(type).length > 0)) {
    exposeForLights(world, camera, entity);
    return;
  }

  world.set(camera, Camera, { background: "#3a404d" });
  const withCamera = Parent({ entity: camera });
  world.spawn(DirectionalLight({ intensity: 2.2 }), lookFrom([-1, 1.4, 1.2]), withCamera);
  world.spawn(DirectionalLight({ intensity: 0.6 }), lookFrom([1.5, 0.2, -0.3]), withCamera);
  world.spawn(AmbientLight({ intensity: 0.45 }));
}
