import { getUsable } from "../../transform/usable-values.ts";
import { Camera } from "../camera.ts";
import type { PassContext, ShaderCall } from "../graph/pass-context.ts";
import { defineBuffer } from "../graph/resources.ts";

export const MeasuredExposure = defineBuffer("measured-exposure", { size: () => 4 });

/** For a shader that includes post/exposure.wgsl, in a pass that may read `MeasuredExposure`. */
export function withExposure(pass: PassContext, { defines, bind }: ShaderCall): ShaderCall {
  const { exposure, whitePoint } = getUsable(pass.world, pass.view.camera, Camera);
  const grading = new Float32Array([exposure, whitePoint]);
  return {
    defines: { ...defines, AUTO_EXPOSURE: pass.has(MeasuredExposure) },
    bind: { ...bind, grading, measuredExposure: MeasuredExposure },
  };
}
