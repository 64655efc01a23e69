import type { Binding } from "./shader.ts";

const SAMPLE_TYPES: Record<string, GPUTextureSampleType> = { u32: "uint", i32: "sint" };
const ACCESS: Record<string, GPUStorageTextureAccess> = {
  read: "read-only",
  write: "write-only",
  read_write: "read-write",
};

/** The layout that a WGSL declaration asks for. `group` is every binding in its group. */
export function layoutEntry(
  { binding, addressSpace, type }: Binding,
  group: readonly Binding[],
): GPUBindGroupLayoutEntry {
  const writable = { binding, visibility: GPUShaderStage.FRAGMENT | GPUShaderStage.COMPUTE };
  const readable = { binding, visibility: writable.visibility | GPUShaderStage.VERTEX };

  if (addressSpace.includes("uniform")) return { ...readable, buffer: { type: "uniform" } };
  if (addressSpace.includes("read_write")) return { ...writable, buffer: { type: "storage" } };
  if (addressSpace) return { ...readable, buffer: { type: "read-only-storage" } };
  if (type === "sampler") return { ...readable, sampler: {} };
  if (type === "sampler_comparison") return { ...readable, sampler: { type: "comparison" } };

  const dimension = /(\dd|cube)(_array)?/.exec(type)?.[0] ?? "2d";
  const viewDimension = dimension.replace("_", "-") as GPUTextureViewDimension;
  const [first = "", second = ""] = /<(.*)>/.exec(type)?.[1].split(/\s*,\s*/) ?? [];
  if (type.startsWith("texture_storage")) {
    const format = first as GPUTextureFormat;
    return { ...writable, storageTexture: { format, access: ACCESS[second], viewDimension } };
  }
  // With no sampler nothing is filtered, so 32-bit float formats may be bound too.
  const float = group.some((other) => other.type === "sampler") ? "float" : "unfilterable-float";
  const sampleType = type.startsWith("texture_depth") ? "depth" : (SAMPLE_TYPES[first] ?? float);
  return { ...readable, texture: { sampleType, viewDimension } };
}
