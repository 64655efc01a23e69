import type { Gpu } from "./gpu.ts";
import { layoutEntry } from "./layout-entry.ts";
import {
  type Binding,
  composeShader,
  type Defines,
  earlierShaders,
  type Shader,
} from "./shader.ts";

export interface GroupLayout {
  readonly layout: GPUBindGroupLayout;
  readonly bindings: readonly Binding[];
}

export interface RenderState {
  readonly buffers?: GPUVertexBufferLayout[];
  /** Left out, the pipeline writes depth alone. */
  readonly targets?: GPUColorTargetState[];
  readonly primitive?: GPUPrimitiveState;
  readonly depthStencil?: GPUDepthStencilState;
}

interface DeviceCache {
  readonly programs: WeakMap<Shader, Map<string, Program>>;
  readonly layouts: Map<string, GPUBindGroupLayout>;
}

/** Kept by device, so that renderers that share one compile each shader once. */
const deviceCaches = new WeakMap<GPUDevice, DeviceCache>();

/** A shader compiled with one set of defines. Entry points are `vertexMain`, `fragmentMain` and `computeMain`. */
export class Program {
  readonly groups: GroupLayout[] = [];
  /** Resolves to the compile errors, with their files and lines, if there are any. */
  readonly errors: Promise<string | undefined>;
  /** It is known to have compiled. */
  isSound = false;
  /** What `errors` has resolved to. */
  knownErrors: string | undefined;
  private readonly module: GPUShaderModule;
  private readonly layout: GPUPipelineLayout;
  private readonly renderPipelines = new Map<string, GPURenderPipeline>();
  private readonly hasFragmentStage: boolean;
  private compute: GPUComputePipeline | undefined;

  constructor(
    private readonly device: GPUDevice,
    layouts: DeviceCache["layouts"],
    readonly shader: Shader,
    defines: Defines,
  ) {
    const { code, origins, bindings } = composeShader(shader, defines);
    // `errors` tells of a fault better than the device does.
    device.pushErrorScope("validation");
    this.module = device.createShaderModule({ label: shader.name, code });
    device.popErrorScope().catch(() => {});
    this.hasFragmentStage = code.includes("fragmentMain");
    this.errors = this.module.getCompilationInfo().then(
      ({ messages }) =>
        messages
          .filter((message) => message.type === "error")
          .map(({ lineNum, message }) => `${origins[lineNum - 1] ?? shader.name}: ${message}`)
          .join("\n")
          .replace(/_layer\d+/g, "") || undefined,
      () => undefined,
    );

    this.errors.then((errors) => {
      this.isSound = errors === undefined;
      this.knownErrors = errors;
    });

    const groupCount = Math.max(0, ...bindings.map(({ group }) => group + 1));
    for (let group = 0; group < groupCount; group++) {
      const members = bindings.filter((binding) => binding.group === group);
      const entries = members.map((binding) => layoutEntry(binding, members));
      const key = JSON.stringify([entries, members.map(({ name }) => name)]);
      const layout = layouts.get(key) ?? device.createBindGroupLayout({ entries });
      layouts.set(key, layout);
      this.groups.push({ layout, bindings: members });
    }
    const bindGroupLayouts = this.groups.map((group) => group.layout);
    this.layout = device.createPipelineLayout({ bindGroupLayouts });
  }

  computePipeline(): GPUComputePipeline {
    this.compute ??= this.device.createComputePipeline({
      label: this.shader.name,
      layout: this.layout,
      compute: { module: this.module, entryPoint: "computeMain" },
    });
    return this.compute;
  }

  renderPipeline(state: RenderState): GPURenderPipeline {
    const key = JSON.stringify(state);
    let pipeline = this.renderPipelines.get(key);
    if (!pipeline) {
      const { module } = this;
      const { buffers, targets, primitive, depthStencil } = state;
      const fragment = { module, entryPoint: "fragmentMain", targets: targets ?? [] };
      pipeline = this.device.createRenderPipeline({
        label: this.shader.name,
        layout: this.layout,
        vertex: { module, entryPoint: "vertexMain", buffers },
        fragment: targets || this.hasFragmentStage ? fragment : undefined,
        primitive,
        depthStencil,
      });
      this.renderPipelines.set(key, pipeline);
    }
    return pipeline;
  }
}

const checkedPrograms = (): WeakSet<Program> => new WeakSet();

function deviceCache({ device }: Gpu): DeviceCache {
  const cache = deviceCaches.get(device) ?? { programs: new WeakMap(), layouts: new Map() };
  deviceCaches.set(device, cache);
  return cache;
}

export function getProgram(gpu: Gpu, shader: Shader, defines: Defines = {}): Program {
  const { programs, layouts } = gpu.state(deviceCache);
  if (!programs.has(shader)) programs.set(shader, new Map());
  const variants = programs.get(shader) as Map<string, Program>;
  const key = JSON.stringify(defines);
  let program = variants.get(key);
  if (!program) {
    program = new Program(gpu.device, layouts, shader, defines);
    variants.set(key, program);
  }
  if (!gpu.state(checkedPrograms).has(program)) {
    gpu.state(checkedPrograms).add(program);
    gpu.checks.unshift(program.errors);
  }
  const earlier = program.isSound ? undefined : earlierShaders.get(shader);
  return earlier ? getProgram(gpu, earlier, defines) : program;
}
