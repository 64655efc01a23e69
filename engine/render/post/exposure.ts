import { getUsable } from "../../transform/usable-values.ts";
import { Camera } from "../camera.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { definePass } from "../graph/pass.ts";
import type { PassContext, ShaderCall } from "../graph/pass-context.ts";
import { defineBuffer } from "../graph/resources.ts";
import { SceneColor } from "../targets.ts";
import { AutoExposure } from "./components.ts";
import { autoExposureShader } from "./shaders.ts";

export const MeasuredExposure = defineBuffer("measured-exposure", { size: () => 4 });

/** The exposure so far, and the game time at which it was measured. */
const adaptedExposure = (gpu: Gpu): { buffer: GPUBuffer; time: number } => ({
  buffer: gpu.createBuffer("Adapted exposure", 4, GPUBufferUsage.STORAGE),
  time: -Infinity,
});

export const autoExposurePass = definePass({
  name: "auto-exposure",
  stage: "post",
  reads: [SceneColor],
  writes: [MeasuredExposure],
  runIf: (world, view) => world.has(view.camera, AutoExposure),
  run(pass) {
    const { world, view } = pass;
    const { target, min, max, adaptation } = getUsable(world, view.camera, AutoExposure);
    const adapted = pass.gpu.state(adaptedExposure);
    const seconds = Math.abs(world.time.elapsed - adapted.time);
    const isInstant = adaptation === 0 || seconds === Infinity;
    const catchUp = isInstant ? 1 : 1 - Math.exp(-seconds / adaptation);
    adapted.time = world.time.elapsed;
    const settings = new Float32Array([target, min, max, catchUp]);
    const bind = {
      scene: SceneColor,
      adapted: adapted.buffer,
      measured: MeasuredExposure,
      settings,
    };
    pass.dispatch(autoExposureShader, { workgroups: [1], bind });
  },
});

/** For a shader that includes post/exposure.wgsl, in a pass that may read `MeasuredExposure`. */
export function withExposure(pass: PassContext, { defines, bind }: ShaderCall): ShaderCall {
  const { exposure, whitePoint } = getUsable(pass.world, pass.view.camera, Camera);
  const grading = new Float32Array([exposure, whitePoint]);
  return {
    defines: { ...defines, AUTO_EXPOSURE: pass.has(MeasuredExposure) },
    bind: { ...bind, grading, measuredExposure: MeasuredExposure },
  };
}
