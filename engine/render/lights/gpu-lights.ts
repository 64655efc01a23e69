import type { Gpu } from "../gpu/gpu.ts";
import { definePass } from "../graph/pass.ts";
import { Lights } from "./light-list.ts";
import { LIGHT_FLOATS } from "./light-writer.ts";

/** The buffers of lights/light-data.wgsl, by their names there. */
export const gpuLights = (_gpu: Gpu): { lights?: GPUBuffer; lightSummary?: GPUBuffer } => ({});

export const uploadLights = definePass({
  name: "upload-lights",
  stage: "prepare",
  scope: "frame",
  keep: true,
  run({ gpu, world }) {
    const { packed, summary, count } = world.resource(Lights);
    const buffers = gpu.state(gpuLights);
    buffers.lights = gpu.fitBuffer(buffers.lights, "Lights", count * LIGHT_FLOATS * 4);
    buffers.lightSummary = gpu.fitBuffer(buffers.lightSummary, "Lights", summary.byteLength);
    gpu.write(buffers.lights, packed);
    gpu.write(buffers.lightSummary, summary);
  },
});
