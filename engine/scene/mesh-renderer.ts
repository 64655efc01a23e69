import { Material } from "../assets/material.ts";
import { Mesh } from "../assets/mesh.ts";
import { defineBuiltInComponent } from "../ecs/component.ts";
import { asset, f32, rgb } from "../ecs/field.ts";
import { Transform } from "../transform/transform.ts";

/** Draws a mesh. Entities that share a mesh and a material are drawn together, in one call. */
export const MeshRenderer = defineBuiltInComponent(
  "MeshRenderer",
  {
    mesh: asset(Mesh, "Mesh"),
    /** Null is plain white. */
    material: asset(Material, "Material"),
    /** Multiplies the material's colour and emission for this entity alone. */
    tint: rgb([1, 1, 1]),
    /** Multiplies the light that an emissive or unlit material gives off. */
    glow: f32(1, { min: 0 }),
  },
  { requires: [Transform] },
);
