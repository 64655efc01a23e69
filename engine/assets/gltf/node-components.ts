import type { Camera, Node } from "@gltf-transform/core";
import type { Light } from "@gltf-transform/extensions";
import { messageOf } from "../../ecs/messages.ts";
import type { LoadContext } from "../model-asset.ts";

type Components = Record<string, unknown>;

function cameraOf(camera: Camera | null, hasFarPlane: boolean): Components {
  if (!camera) return {};
  // A file's camera yields to any that the game makes.
  const common = { priority: -1, near: camera.getZNear() };
  if (camera.getType() === "orthographic") {
    const height = Math.abs(camera.getYMag()) * 2;
    return { Camera: { ...common, projection: "orthographic", height, far: camera.getZFar() } };
  }
  const far = hasFarPlane ? camera.getZFar() : Infinity;
  return { Camera: { ...common, fov: camera.getYFov(), far } };
}

function lightOf(light: Light | null): Components {
  if (!light) return {};
  const common = { color: light.getColor(), intensity: light.getIntensity() };
  if (light.getType() === "directional") return { DirectionalLight: common };
  const range = light.getRange() ?? Infinity;
  if (light.getType() === "point") return { PointLight: { ...common, range } };
  const angle = Math.min(light.getOuterConeAngle(), Math.PI / 2);
  const softness = angle > 0 ? Math.max(0, 1 - light.getInnerConeAngle() / angle) : 0;
  return { SpotLight: { ...common, range, angle, softness } };
}

function markedComponents(node: Node, context: LoadContext): Components {
  let marked = node.getExtras()?.components;
  if (marked === undefined || marked === "") return {};
  const place = `node "${node.getName()}": extras.components`;
  if (typeof marked === "string") {
    try {
      marked = JSON.parse(marked);
    } catch (error) {
      throw new Error(`${place} is not valid JSON (${messageOf(error)}).`);
    }
  }
  if (typeof marked === "object" && marked !== null && !Array.isArray(marked)) {
    return marked as Components;
  }
  // Other tools use the same key for lists of their own.
  context.warn(`${place} was ignored, as it is not an object such as {"PointLight": {}}.`);
  return {};
}

/** The node's camera and light, with its `extras.components` laid over them. */
export function componentsOf(node: Node, hasFarPlane: boolean, context: LoadContext): Components {
  const own = {
    ...cameraOf(node.getCamera(), hasFarPlane),
    ...lightOf(node.getExtension<Light>("KHR_lights_punctual")),
  };
  const marked = Object.entries(markedComponents(node, context)).map(([name, values]) =>
    Object.hasOwn(own, name)
      ? [name, { ...(own[name] as object), ...(values as object) }]
      : [name, values],
  );
  return { ...own, ...Object.fromEntries(marked) };
}
