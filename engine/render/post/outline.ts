import lineSource from "../../../shaders/post/outline.wgsl" with { type: "text" };
import maskSource from "../../../shaders/post/outline-mask.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { f32, rgb } from "../../ecs/field.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import { flagSubtrees } from "../../transform/subtree.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { checkFields } from "../../transform/usable-values.ts";
import { DrawList } from "../geometry/draw-list.ts";
import { drawMeshes } from "../geometry/draw-meshes.ts";
import { INSTANCE_ENTITY, INSTANCE_WORDS } from "../geometry/kernel/layout.ts";
import { Renderables } from "../geometry/renderables.ts";
import { materialModule } from "../geometry/shaders.ts";
import { OVER } from "../gpu/blending.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture, Output } from "../graph/resources.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { RenderSettings } from "../settings.ts";
import { shaderModules } from "../shader-modules.ts";
import { Views } from "../view.ts";

const outlinesPlugin = definePresentationPlugin("outlines", (app) => {
  app.addSystem(collectOutlines);
  app.addPass(outlinePass);
});

/** A line round the meshes of the entity and of everything under it, seen through walls too. */
export const Outline = defineBuiltInComponent(
  "Outline",
  {
    color: rgb("#ffb020"),
    /** Pixels. */
    width: f32(3, { min: 0, max: 16 }),
  },
  { plugin: outlinesPlugin },
);

const define = shadersIn("post");
const outlineMaskShader = define("outline-mask", maskSource, materialModule, shaderModules.color);
const outlineShader = define("outline", lineSource, shaderModules.fullscreen);

const Outlined = defineResource("Outlined", (world) => ({
  list: new DrawList(),
  filter: { takes: () => true, flags: new Uint8Array(world.capacity + 1), wanted: 1 },
  /** Pixels of the view; 0 if there is nothing to outline. */
  widest: 0,
}));

/** Pixels: more than any width in range gives. */
const WIDEST_LINE = 128;

/** Lists the outlined meshes, with each one's tint and glow replaced by its line's colour and width. */
const collectOutlines = defineSystem({
  name: "collectOutlines",
  phase: "render",
  after: ["cullViews"],
  query: [Outline],
  run(world, roots) {
    const outlined = world.resource(Outlined);
    outlined.widest = 0;
    if (roots.length === 0) return;
    for (const root of roots) checkFields(world, root, Outline);
    flagSubtrees(world, roots, outlined.filter.flags);
    outlined.list.build(world.resource(Renderables), world.resource(Views).camera, outlined.filter);

    const { color, width } = world.store(Outline);
    const { parents } = world.resource(TransformState);
    const { renderScale } = world.resource(RenderSettings).values;
    const words = outlined.list.instances;
    const floats = new Float32Array(words.buffer, 0, words.length);
    for (let at = 0; at < words.length; at += INSTANCE_WORDS) {
      let owner: Entity = words[at + INSTANCE_ENTITY];
      while (!world.has(owner, Outline)) owner = parents[owner];
      // One wild width would otherwise take every outline with it.
      floats[at + 3] = Math.min(width[owner] * renderScale, WIDEST_LINE) || 0;
      for (let part = 0; part < 3; part++) floats[at + 4 + part] = color[owner * 3 + part];
      outlined.widest = Math.max(outlined.widest, floats[at + 3]);
    }
  },
});

/** The line's sRGB colour, and its width in alpha. */
const Silhouettes = defineTexture("silhouettes", { format: "rgba8unorm" });
/** The offset along the row to the nearest silhouette. */
const RowOffsets = defineTexture("row-offsets", { format: "r8unorm" });

const outlinePass = definePass({
  name: "outlines",
  stage: "display",
  writes: [Silhouettes, RowOffsets],
  modifies: [Output],
  runIf: (world) => world.resource(Outlined).widest > 0,
  run(pass) {
    const { list, widest } = pass.world.resource(Outlined);
    pass.render({ colors: [Silhouettes] }, (encoder) => {
      const style = { shader: outlineMaskShader, targets: [{ format: "rgba8unorm" as const }] };
      for (const draws of [list.opaque, list.blended])
        drawMeshes(pass, encoder, list, draws, style);
    });
    const bind = {
      silhouettes: Silhouettes,
      rowOffsets: RowOffsets,
      reach: new Int32Array([widest + 1]),
    };
    pass.drawFullscreen(outlineShader, { target: RowOffsets, defines: { ROWS: true }, bind });
    pass.drawFullscreen(outlineShader, { target: Output, blend: OVER, bind });
  },
});
