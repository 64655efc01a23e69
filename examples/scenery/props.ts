import {
  boxMesh,
  defineSystem,
  type Entity,
  Input,
  Material,
  MeshRenderer,
  pointerRay,
  Transform,
  type Vec3,
  vec3,
  type World,
} from "minamo";
import { applyImpulse, Collider, castRay, RigidBody, showColliders } from "minamo/physics";
import { addChoice } from "../gallery/controls.ts";

export const STONE = "#c9cdd4";
export const WOOD = "#b9814a";
export const paint = new Material({ roughness: 0.6 });
const cube = boxMesh();

/** A solid box. Its own space runs from −0.5 to 0.5, as its size is its scale. */
export function addBox(world: World, position: Vec3, scale: Vec3, tint: string = STONE): Entity {
  const look = MeshRenderer({ mesh: cube, material: paint, tint });
  return world.spawn(Transform({ position, scale }), look, Collider());
}

/** Makes the stage's floor solid, and offers to show the colliders. */
export function addGround(world: World): void {
  world.spawn(Collider({ size: [900, 1, 900], offset: [0, -0.5, 0] }));
  addChoice("Colliders", ["hidden", "shown"], (choice) => showColliders(world, choice === "shown"));
}

export const kickOnClick = defineSystem({
  name: "kickOnClick",
  run(world) {
    if (!world.resource(Input).wasPressed("MouseLeft")) return;
    const ray = pointerRay(world);
    const hit = castRay(world, ray);
    if (!hit || !world.has(hit.entity, RigidBody)) return;
    const { mass } = world.get(hit.entity, RigidBody);
    applyImpulse(world, hit.entity, vec3.scale(ray.direction as Vec3, mass * 4), hit.point);
  },
});
