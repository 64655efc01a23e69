import type { Material } from "./material.ts";
import type { Mesh } from "./mesh.ts";
import type { ModelAsset } from "./model-asset.ts";
import { type Image, Texture } from "./texture.ts";

/** How to get a mesh, a material or an image again, as a scene file says it. */
export const origins = new WeakMap<object, Readonly<Record<string, unknown>>>();

/** What a model holds, each in the order in which its nodes first use them. */
export function contentsOf(model: ModelAsset): {
  mesh: Mesh[];
  material: Material[];
  image: Image[];
} {
  const parts = model.nodes.flatMap((node) => node.parts);
  const material = [...new Set(parts.map((part) => part.material))];
  const images = material
    .flatMap(({ values }) => Object.values(values))
    .flatMap((value) => (value instanceof Texture ? [value.image] : []));
  return {
    mesh: [...new Set(parts.map((part) => part.mesh))],
    material,
    image: [...new Set(images)],
  };
}

export function noteOrigins(model: ModelAsset): ModelAsset {
  const { mesh, material, image } = contentsOf(model);
  const { src } = model;
  for (const [index, each] of mesh.entries()) origins.set(each, { type: "modelMesh", src, index });
  for (const [index, each] of material.entries())
    origins.set(each, { type: "modelMaterial", src, index });
  for (const [index, each] of image.entries()) origins.set(each, { model: src, index });
  return model;
}
