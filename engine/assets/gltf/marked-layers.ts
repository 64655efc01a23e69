// Loaded only for files that have a material with `extras.surface`.
import type { GLTF } from "@gltf-transform/core";
import { errorIn, messageOf } from "../../ecs/messages.ts";
import type { LoadContext } from "../model-asset.ts";
import type { SurfaceLayer } from "../surface.ts";
import { Texture, textureKindOf } from "../texture.ts";

/** `{"Wet": {}}` or a list of such, as JSON or as a string of it. Textures are paths from the model. */
export async function markedLayers(
  material: GLTF.IMaterial,
  context: LoadContext,
): Promise<SurfaceLayer[]> {
  const place = `material "${material.name}": extras.surface`;
  let marked = material.extras?.surface;
  try {
    if (typeof marked === "string") marked = JSON.parse(marked);
  } catch (error) {
    context.warn(`${place} was ignored, as it is not valid JSON (${messageOf(error)}).`);
    return [];
  }
  const layers: SurfaceLayer[] = [];
  for (const [name, given] of [marked].flat().flatMap((each) => Object.entries(Object(each)))) {
    const type = await context.fetchSurface(name, given);
    if (!type && context.isLeftOut(name)) continue;
    if (!type) {
      context.warn(`${place} names "${name}", which this game does not have.`);
      continue;
    }
    const parameters: Record<string, unknown> = { ...Object(given) };
    for (const [key, path] of Object.entries(parameters)) {
      if (typeof path !== "string" || !textureKindOf(type.schema[key])) continue;
      try {
        parameters[key] = new Texture(await context.decodeImage(await context.readLinked(path)));
      } catch (error) {
        throw errorIn(`${place}: ${path}`, error);
      }
    }
    layers.push({ type, parameters });
  }
  return layers;
}
