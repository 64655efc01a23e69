/** Requests a device at WebGPU's default limits, with timestamps if the adapter has them. */
export function requestDevice(adapter: GPUAdapter): Promise<GPUDevice> {
  const optional: GPUFeatureName[] = ["timestamp-query"];
  return adapter.requestDevice({
    label: "Minamo",
    requiredFeatures: optional.filter((feature) => adapter.features.has(feature)),
  });
}
