import source from "../../../shaders/shadows/caster.wgsl" with { type: "text" };
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { flagSubtrees } from "../../transform/subtree.ts";
import { type DrawFilter, drawListOf } from "../geometry/draw-list.ts";
import { drawMeshes } from "../geometry/draw-meshes.ts";
import { Renderables } from "../geometry/renderables.ts";
import { materialModule } from "../geometry/shaders.ts";
import { defineShader } from "../gpu/shader.ts";
import type { PassContext } from "../graph/pass-context.ts";
import type { View } from "../view.ts";
import { NoShadow } from "./components.ts";

const shader = defineShader({ name: "shadows/caster.wgsl", source, include: [materialModule] });

/** Blended surfaces let light through, and unlit ones are mostly the bulbs that it comes from. */
const Casters = defineResource(
  "Casters",
  (world): DrawFilter => ({
    takes: (material) => !material.isBlended && !material.values.unlit,
    flags: new Uint8Array(world.capacity + 1),
    wanted: 0,
  }),
);

export const findCasters = defineSystem({
  name: "findCasters",
  phase: "render",
  query: [NoShadow],
  run: (world, roots) => flagSubtrees(world, roots, world.resource(Casters).flags),
});

/** Finishes a light's view, and finds what casts shadows in it. */
export function cullCasters(world: World, view: View): void {
  view.update(world);
  drawListOf(world, view).build(world.resource(Renderables), view, world.resource(Casters));
}

export function drawCasters(pass: PassContext, encoder: GPURenderPassEncoder, view: View): void {
  const list = drawListOf(pass.world, view);
  drawMeshes(pass, encoder, list, list.opaque, {
    shader,
    bothSides: true,
    bind: { view: view.uniformBuffer(pass.gpu) },
    depthStencil: { format: "depth32float", depthWriteEnabled: true, depthCompare: "greater" },
  });
}

/** Passes where the receiver is no farther from the light than the caster. Depth is reversed. */
export const SHADOW_SAMPLER: GPUSamplerDescriptor = {
  compare: "greater-equal",
  minFilter: "linear",
  magFilter: "linear",
};
