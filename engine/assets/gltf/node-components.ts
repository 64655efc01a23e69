import type { GLTF } from "@gltf-transform/core";
import { declaredComponents } from "../../ecs/component.ts";
import { messageOf } from "../../ecs/messages.ts";
import type { LoadContext } from "../model-asset.ts";
import { extensionOf, type GltfFile } from "./gltf-file.ts";

type Components = Record<string, unknown>;

const LIGHTS = "KHR_lights_punctual";

interface Light {
  type: string;
  color?: number[];
  intensity?: number;
  range?: number;
  spot?: { innerConeAngle?: number; outerConeAngle?: number };
}

function cameraOf(camera: GLTF.ICamera | undefined): Components {
  if (!camera) return {};
  const { type, orthographic, perspective } = camera;
  const { znear = 0.1, zfar = Infinity } =
    (type === "orthographic" ? orthographic : perspective) ?? {};
  // A file's camera yields to any that the game makes.
  const common = { priority: -1, near: znear, far: zfar };
  if (type !== "orthographic") return { Camera: { ...common, fov: perspective?.yfov } };
  return { Camera: { ...common, projection: type, height: Math.abs(orthographic?.ymag ?? 1) * 2 } };
}

function lightOf(light: Light | undefined): Components {
  if (!light) return {};
  const { type, color, intensity = 1, range = Infinity, spot } = light;
  if (type === "directional") return { DirectionalLight: { color, intensity } };
  if (type === "point") return { PointLight: { color, intensity, range } };
  const angle = Math.min(spot?.outerConeAngle ?? Math.PI / 4, Math.PI / 2);
  const softness = angle > 0 ? Math.max(0, 1 - (spot?.innerConeAngle ?? 0) / angle) : 0;
  return { SpotLight: { color, intensity, range, angle, softness } };
}

function markedComponents(file: GltfFile, node: number, context: LoadContext): Components {
  let marked = file.nodes[node].extras?.components;
  if (marked === undefined || marked === "") return {};
  const place = `node "${file.nameOf(node)}": extras.components`;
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
export function componentsOf(file: GltfFile, node: number, context: LoadContext): Components {
  const { camera = -1 } = file.nodes[node];
  const { light = -1 } = extensionOf<{ light: number }>(file.nodes[node], LIGHTS) ?? {};
  const standard = {
    ...cameraOf(file.json.cameras?.[camera]),
    ...lightOf(extensionOf<{ lights: Light[] }>(file.json, LIGHTS)?.lights?.[light]),
  };
  // These are the engine's, whatever a game has of the same name.
  const own = Object.fromEntries(
    Object.entries(standard).map(([name, values]) => [
      declaredComponents.nameOf({ name, isBuiltIn: true }),
      values,
    ]),
  );
  const marked = Object.entries(markedComponents(file, node, context)).map(([name, values]) =>
    Object.hasOwn(own, name)
      ? [name, { ...(own[name] as object), ...(values as object) }]
      : [name, values],
  );
  return { ...own, ...Object.fromEntries(marked) };
}
