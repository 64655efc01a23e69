// Marks that are projected straight down on to the G-buffer: blob shadows and selection rings.
import source from "../../../shaders/geometry/ground-marks.wgsl" with { type: "text" };
import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { AFFINE_FLOATS } from "../../math/affine.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { checkFields } from "../../transform/usable-values.ts";
import { defineShader, type Shader } from "../gpu/shader.ts";
import type { FullscreenDraw, PassContext } from "../graph/pass-context.ts";
import { HiddenFlags } from "../hidden.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer } from "../targets.ts";

export const groundMarksModule = defineShader({
  name: "geometry/ground-marks.wgsl",
  source,
  include: [shaderModules.view, shaderModules.normals],
});

/** Offsets in the `Mark` struct, which starts with the position. */
export const MARK = { radius: 3, color: 4, amount: 7, reach: 8 } as const;
const MARK_FLOATS = 12;

const markData = (): { floats: Float32Array } => ({ floats: new Float32Array() });

interface MarkDraw extends Pick<FullscreenDraw, "target" | "blend"> {
  readonly component: AnyComponent;
  readonly shader: Shader;
  /** Fills in all but the position, at `floats[at]`. */
  describe(entity: Entity, floats: Float32Array, at: number): void;
}

/** The pass must read the G-buffer's depth and normals. */
export function drawGroundMarks(
  pass: PassContext,
  { component, shader, describe, ...output }: MarkDraw,
): void {
  const { world } = pass;
  const entities = world.query(component);
  const data = pass.gpu.state(markData);
  if (data.floats.length < entities.length * MARK_FLOATS) {
    data.floats = new Float32Array(nextPowerOfTwo(entities.length) * MARK_FLOATS);
  }
  const { floats } = data;
  const { matrices } = world.resource(TransformState);
  const hidden = world.resource(HiddenFlags);

  let instances = 0;
  for (const entity of entities) {
    if (hidden[entity]) continue;
    const at = instances++ * MARK_FLOATS;
    for (let axis = 0; axis < 3; axis++)
      floats[at + axis] = matrices[entity * AFFINE_FLOATS + axis * 4 + 3];
    describe(entity, floats, at);
    const sum = floats[at + MARK.radius] + floats[at + MARK.amount] + floats[at + MARK.reach];
    if (Number.isNaN(sum) && !checkFields(world, entity, component)) instances--;
  }
  if (instances === 0) return;
  const marks = floats.subarray(0, instances * MARK_FLOATS);
  const bind = { marks, depths: GBuffer.depth, normals: GBuffer.normal };
  pass.drawInstances(shader, { ...output, vertices: 6, instances, bind });
}
