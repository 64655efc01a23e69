import source from "../../../shaders/post/selection-ring.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32, rgb } from "../../ecs/field.ts";
import { Transform } from "../../transform/transform.ts";
import { drawGroundMarks, groundMarksModule, MARK } from "../geometry/ground-marks.ts";
import { OVER } from "../gpu/blending.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";

const ringsPlugin = definePresentationPlugin("selection-rings", (app) => {
  app.addPass(selectionRingPass);
});

/** A ring on whatever lies under the entity. */
export const SelectionRing = defineBuiltInComponent(
  "SelectionRing",
  {
    color: rgb("#58e0ff"),
    /** To its outer edge. */
    radius: f32(0.7, { min: 0, max: 1e5 }),
    width: f32(0.07, { min: 0, max: 1e5 }),
    /** Metres below the entity at which the ring has faded out. */
    reach: f32(3, { min: 0, max: 1e5 }),
  },
  { requires: [Transform], plugin: ringsPlugin },
);

const ringShader = shadersIn("post")("selection-ring", source, groundMarksModule);

const selectionRingPass = definePass({
  name: "selection-rings",
  stage: "lighting",
  after: ["deferred-lighting"],
  reads: [GBuffer.depth, GBuffer.normal],
  modifies: [SceneColor],
  runIf: (world) => world.query(SelectionRing).length > 0,
  run(pass) {
    const { color, radius, width, reach } = pass.world.store(SelectionRing);
    drawGroundMarks(pass, {
      component: SelectionRing,
      shader: ringShader,
      target: SceneColor,
      blend: OVER,
      describe(entity, floats, at) {
        floats[at + MARK.radius] = radius[entity];
        floats[at + MARK.amount] = width[entity];
        floats[at + MARK.reach] = reach[entity];
        for (let part = 0; part < 3; part++)
          floats[at + MARK.color + part] = color[entity * 3 + part];
      },
    });
  },
});
