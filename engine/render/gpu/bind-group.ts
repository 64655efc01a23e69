import type { AgingCache } from "./aging-cache.ts";
import type { Gpu } from "./gpu.ts";
import type { Program } from "./program.ts";
import type { Binding } from "./shader.ts";

export type GpuResource = GPUBuffer | GPUTexture | GPUTextureView | GPUSampler;

const ids = new WeakMap<object, number>();
let nextId = 0;

function idOf(object: object): number {
  if (!ids.has(object)) ids.set(object, nextId++);
  return ids.get(object) as number;
}

const bindGroups = (gpu: Gpu): AgingCache<string, GPUBindGroup> => gpu.createCache();

function entryResource(gpu: Gpu, binding: Binding, resource: GpuResource): GPUBindingResource {
  const isBuffer = "mapState" in resource;
  if (isBuffer !== Boolean(binding.addressSpace)) {
    const given = isBuffer ? "a buffer" : "something that is not a buffer";
    throw new Error(`"${binding.name}" is declared as ${binding.type}, but is bound to ${given}.`);
  }
  if (isBuffer) return { buffer: resource };
  if (!("createView" in resource)) return resource;
  if (binding.type.includes("cube")) return resource.createView({ dimension: "cube" });
  if (binding.type.includes("2d_array")) return resource.createView({ dimension: "2d-array" });
  return gpu.viewOf(resource);
}

/** The bind group for one of a program's groups, with each resource looked up by its WGSL name. */
export function getBindGroup(
  gpu: Gpu,
  program: Program,
  group: number,
  lookUp: (name: string) => GpuResource | undefined,
): GPUBindGroup {
  const { layout, bindings } = program.groups[group];
  const resources = bindings.map(({ name }) => {
    const resource = lookUp(name);
    if (resource) return resource;
    throw new Error(
      `${program.shader.name} declares "${name}", but nothing is bound to that name.`,
    );
  });

  const key = `${idOf(layout)}:${resources.map(idOf)}`;
  const cache = gpu.state(bindGroups);
  const cached = cache.find(key);
  if (cached) return cached;
  const entries = bindings.map((binding, index) => ({
    binding: binding.binding,
    resource: entryResource(gpu, binding, resources[index]),
  }));
  return cache.add(
    key,
    gpu.device.createBindGroup({ label: program.shader.name, layout, entries }),
  );
}
