import type { World } from "../../ecs/world.ts";
import type { Numbers } from "../../math/types.ts";
import { type GpuResource, getBindGroup } from "../gpu/bind-group.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { getProgram, type Program } from "../gpu/program.ts";
import type { Defines, Shader } from "../gpu/shader.ts";
import type { View } from "../view.ts";
import type { Slot, Step } from "./compile.ts";
import type { PassTimer } from "./pass-timer.ts";
import type { Physical } from "./resource-pool.ts";
import {
  type BufferHandle,
  isHandle,
  type ResourceHandle,
  type TextureHandle,
} from "./resources.ts";

/** Resources by their WGSL names. A typed array is uploaded; a descriptor becomes a sampler. */
export type Bindings = Readonly<
  Record<string, ResourceHandle | GpuResource | ArrayBufferView | GPUSamplerDescriptor | undefined>
>;

export interface ShaderCall {
  readonly bind?: Bindings;
  readonly defines?: Defines;
}

export interface FullscreenDraw extends ShaderCall {
  readonly target: TextureHandle;
  readonly blend?: GPUBlendState;
  /** Draws only where this depth texture holds a surface, or only where it holds sky. */
  readonly mask?: { readonly depth: TextureHandle; readonly only: "surfaces" | "sky" };
}

export interface InstancedDraw extends Omit<FullscreenDraw, "mask"> {
  readonly vertices: number;
  readonly instances: number;
}

export interface Dispatch extends ShaderCall {
  readonly workgroups: readonly [x: number, y?: number, z?: number];
}

export interface RenderTargets {
  readonly colors?: readonly TextureHandle[];
  /** Tested against but left alone if the pass only reads it. */
  readonly depth?: TextureHandle;
  /** Linear rgba for each colour target that the pass writes anew. The default is zero. */
  readonly clear?: readonly (Numbers | undefined)[];
  /** Which layer of array textures to draw to. */
  readonly layer?: number;
}

/** What the passes of one frame share. */
export interface Frame {
  readonly world: World;
  /** Only its `device` is public. */
  readonly gpu: Gpu;
  readonly views: readonly View[];
  readonly resources: Map<Slot, Physical>;
  readonly timer: PassTimer | undefined;
  readonly afterSubmit: (() => void)[];
}

/** What a pass draws with. It reaches only the textures and buffers that the pass declared. */
export class PassContext {
  readonly world: World;
  readonly gpu: Gpu;
  readonly view: View;
  private readonly drawnTo: string[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly step: Step,
    readonly encoder: GPUCommandEncoder,
  ) {
    this.world = frame.world;
    this.gpu = frame.gpu;
    this.view = frame.views[step.view];
  }

  /** A resource that the pass reads or modifies. */
  input(handle: TextureHandle): GPUTexture;
  input(handle: BufferHandle): GPUBuffer;
  input(handle: ResourceHandle): Physical;
  input(handle: ResourceHandle): Physical {
    return this.resolve(this.step.inputs, handle, "reads");
  }

  /** Whether one of the pass's `optionalReads` is there. */
  has(handle: ResourceHandle): boolean {
    return this.step.inputs.has(handle);
  }

  /** A resource that the pass writes or modifies. */
  output(handle: TextureHandle): GPUTexture;
  output(handle: BufferHandle): GPUBuffer;
  output(handle: ResourceHandle): Physical;
  output(handle: ResourceHandle): Physical {
    return this.resolve(this.step.outputs, handle, "writes or modifies");
  }

  /** Runs a shader's `fragmentMain` for every pixel. Include `shaderModules.fullscreen` in it. */
  drawFullscreen(shader: Shader, draw: FullscreenDraw): void {
    const { target, blend, mask, bind, defines } = draw;
    const program = getProgram(this.gpu, shader, defines);
    const { format } = this.output(target);
    const bindGroups = program.groups.map((_, group) => this.bindGroup(program, group, bind));
    const depthStencil: GPUDepthStencilState | undefined = mask && {
      format: this.input(mask.depth).format,
      depthWriteEnabled: false,
      depthCompare: mask.only === "sky" ? "equal" : "less",
    };
    this.render({ colors: [target], depth: mask?.depth }, (encoder) => {
      encoder.setPipeline(program.renderPipeline({ targets: [{ format, blend }], depthStencil }));
      for (const [group, bindGroup] of bindGroups.entries()) encoder.setBindGroup(group, bindGroup);
      encoder.draw(3);
    });
  }

  /** Draws the triangles that a shader's `vertexMain` makes from its vertex and instance indices. */
  drawInstances(shader: Shader, draw: InstancedDraw): void {
    const { target, blend, vertices, instances, bind, defines } = draw;
    const program = getProgram(this.gpu, shader, defines);
    const bindGroups = program.groups.map((_, group) => this.bindGroup(program, group, bind));
    const pipeline = program.renderPipeline({
      targets: [{ format: this.output(target).format, blend }],
      primitive: { cullMode: "back" },
    });
    this.render({ colors: [target] }, (encoder) => {
      encoder.setPipeline(pipeline);
      for (const [group, bindGroup] of bindGroups.entries()) encoder.setBindGroup(group, bindGroup);
      encoder.draw(vertices, instances);
    });
  }

  /** Runs a shader's `computeMain`. */
  dispatch(shader: Shader, { workgroups, bind, defines }: Dispatch): void {
    const program = getProgram(this.gpu, shader, defines);
    const bindGroups = program.groups.map((_, group) => this.bindGroup(program, group, bind));
    const encoder = this.encoder.beginComputePass({
      label: this.step.name,
      timestampWrites: this.timestampWrites(),
    });
    encoder.setPipeline(program.computePipeline());
    for (const [group, bindGroup] of bindGroups.entries()) encoder.setBindGroup(group, bindGroup);
    encoder.dispatchWorkgroups(workgroups[0], workgroups[1] ?? 1, workgroups[2] ?? 1);
    encoder.end();
  }

  /** Opens a WebGPU render pass. Targets that the pass writes anew are cleared the first time. */
  render(targets: RenderTargets, draw: (encoder: GPURenderPassEncoder) => void): void {
    const { colors = [], depth, clear = [], layer } = targets;
    const encoder = this.encoder.beginRenderPass({
      label: this.step.name,
      timestampWrites: this.timestampWrites(),
      colorAttachments: colors.map((handle, index) => ({
        view: this.gpu.viewOf(this.output(handle), layer),
        loadOp: this.loadOp(handle, layer),
        storeOp: "store",
        clearValue: clear[index] && Array.from(clear[index]),
      })),
      depthStencilAttachment: depth && this.depthAttachment(depth, layer),
    });
    const { width, height, textureWidth, textureHeight } = this.view;
    const hasViewSize = !(colors[0] ?? depth)?.size;
    if (hasViewSize && (width < textureWidth || height < textureHeight)) {
      encoder.setViewport(0, 0, width, height, 0, 1);
    }
    try {
      draw(encoder);
    } finally {
      encoder.end();
    }
  }

  /** A shader compiled with `defines`, for making pipelines to use inside `render`. */
  program(shader: Shader, defines?: Defines): Program {
    return getProgram(this.gpu, shader, defines);
  }

  bindGroup(program: Program, group: number, bind: Bindings = {}): GPUBindGroup {
    return getBindGroup(this.gpu, program, group, (name) => {
      const value = bind[name];
      if (!value) return name === "view" ? this.view.uniformBuffer(this.gpu) : undefined;
      if (isHandle(value)) {
        const isOutputOnly = !this.step.inputs.has(value) && this.step.outputs.has(value);
        return isOutputOnly ? this.output(value) : this.input(value);
      }
      if (ArrayBuffer.isView(value)) return this.gpu.upload(value);
      const isDescriptor = Object.getPrototypeOf(value) === Object.prototype;
      return isDescriptor ? this.gpu.sampler(value) : (value as GpuResource);
    });
  }

  /** Calls back once the frame's commands are on the queue, which is when buffers may be mapped. */
  afterSubmit(callback: () => void): void {
    this.frame.afterSubmit.push(callback);
  }

  private resolve(slots: Step["inputs"], handle: ResourceHandle, list: string): Physical {
    const slot = slots.get(handle);
    if (slot) return this.frame.resources.get(slot) as Physical;
    throw new Error(`it uses "${handle?.name}" without listing it in ${list}.`);
  }

  private timestampWrites(): GPURenderPassTimestampWrites | undefined {
    return this.frame.timer?.timestampWrites(this.step.name);
  }

  private loadOp(handle: TextureHandle, layer = 0): GPULoadOp {
    const key = `${handle.name} ${layer}`;
    if (this.step.pass.modifies?.includes(handle) || this.drawnTo.includes(key)) return "load";
    this.drawnTo.push(key);
    return "clear";
  }

  private depthAttachment(
    handle: TextureHandle,
    layer: number | undefined,
  ): GPURenderPassDepthStencilAttachment {
    if (!this.step.outputs.has(handle)) {
      return { view: this.gpu.viewOf(this.input(handle), layer), depthReadOnly: true };
    }
    return {
      view: this.gpu.viewOf(this.output(handle), layer),
      depthLoadOp: this.loadOp(handle, layer),
      depthStoreOp: "store",
      depthClearValue: 0,
    };
  }
}
