import type { AgingCache } from "./aging-cache.ts";
import type { Gpu } from "./gpu.ts";
import type { Program } from "./program.ts";
import type { Binding } from "./shader.ts";

export type GpuResource = GPUBuffer | GPUTexture | GPUTextureView | GPUSampler;

const ids = new WeakMap<object, number>();
let nextId = 0;

function idOf(object: object): number {
  const known = ids.get(object);
  if (known !== undefined) return known;
  ids.set(object, ++nextId);
  return nextId;
}

interface Bound {
  readonly layout: GPUBindGroupLayout;
  readonly resources: readonly GpuResource[];
  readonly bindGroup: GPUBindGroup;
}

/** By a hash of the layout and the resources. Two that collide only take turns. */
const bindGroups = (gpu: Gpu): AgingCache<number, Bound> => gpu.createCache();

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

  let hash = idOf(layout);
  for (const resource of resources) hash = (Math.imul(hash, 0x9e3779b1) + idOf(resource)) % 2 ** 30;
  const cache = gpu.state(bindGroups);
  const cached = cache.find(hash);
  if (cached?.layout === layout && resources.every((each, at) => each === cached.resources[at])) {
    return cached.bindGroup;
  }
  const entries = bindings.map((binding, index) => ({
    binding: binding.binding,
    resource: entryResource(gpu, binding, resources[index]),
  }));
  const bindGroup = gpu.device.createBindGroup({ label: program.shader.name, layout, entries });
  return cache.add(hash, { layout, resources, bindGroup }).bindGroup;
}
