import { Systems } from "../app/systems.ts";
import { NO_ENTITY } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { getActiveCamera } from "./camera.ts";
import { sizeCameraView } from "./camera-view.ts";
import { DeviceKeeper } from "./device-keeper.ts";
import { Counts, type FrameCounts } from "./frame-stats.ts";
import type { Gpu } from "./gpu/gpu.ts";
import { type Readback, readBuffer, readTexture } from "./gpu/readback.ts";
import type { Plan } from "./graph/compile.ts";
import { planToMermaid } from "./graph/mermaid.ts";
import type { PassDefinition } from "./graph/pass.ts";
import { Passes } from "./graph/pass-list.ts";
import { PassTimer } from "./graph/pass-timer.ts";
import { RenderGraph } from "./graph/render-graph.ts";
import { Output, type ResourceHandle } from "./graph/resources.ts";
import { Views } from "./view.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** sRGB pixels, four bytes each, top row first. */
export interface Picture extends Size {
  readonly data: Uint8Array;
}

/** What the latest drawn frame did. */
export interface RenderStats extends FrameCounts {
  readonly adapter: string;
  /** In running order. Times are GPU milliseconds, present while `timePasses` is on and works. */
  readonly passes: readonly { name: string; milliseconds?: number }[];
  /** Live buffers and textures. */
  readonly gpuResources: number;
}

/** Stands in for every pass while there is nothing to look through. */
const blank: PassDefinition = {
  name: "blank",
  stage: "display",
  writes: [Output],
  run: (pass) => pass.render({ colors: [Output], clear: [[0, 0, 0, 1]] }, () => {}),
};

/** Draws a world. */
export class WorldRenderer {
  /** Measures each pass on the GPU, where the adapter can. */
  timePasses = false;
  private readonly devices: DeviceKeeper;
  private readonly graph: RenderGraph;
  private passTimes = new Map<string, number>();

  constructor(private readonly world: World) {
    this.graph = new RenderGraph(world);
    this.devices = new DeviceKeeper(world);
  }

  /** Undefined before the first frame, and while recovering from a lost device. */
  get device(): GPUDevice | undefined {
    return this.devices.gpu?.device;
  }

  /** The passes that the latest frame ran, and how they are linked. */
  get plan(): Plan | undefined {
    return this.graph.plan;
  }

  /** Asks for the GPU now, rather than at the first picture. */
  connect(): Promise<Gpu> {
    return this.devices.connect();
  }

  /** @internal */
  dispose(): void {
    this.devices.dispose();
  }

  /** Of the latest drawn frame. */
  get stats(): RenderStats {
    const info = this.device?.adapterInfo;
    const steps = this.graph.plan?.steps ?? [];
    return {
      adapter: info ? info.description || `${info.vendor} ${info.architecture}`.trim() : "",
      ...this.world.resource(Counts),
      passes: steps.map(({ name }) => ({ name, milliseconds: this.passTimes.get(name) })),
      gpuResources: this.devices.gpu?.liveResourceCount ?? 0,
    };
  }

  /** The latest frame's graph as a Mermaid flowchart. */
  toMermaid(): string {
    if (!this.graph.plan) throw new Error("There is no graph until a frame has been drawn.");
    return planToMermaid(this.graph.plan);
  }

  /** Draws into a texture of `device`. GPU errors come later, through `world.log`. */
  draw(target: GPUTexture): void {
    const { gpu } = this.devices;
    if (!gpu) return;
    this.drawFrame(gpu, target, []).then((error) => error && this.world.log.error(error));
  }

  /** Draws a frame off screen and reads it back. Rejects on any GPU error. */
  async capture({ width, height }: Size): Promise<Picture> {
    const [pixels] = await this.readBack({ width, height }, Output);
    return { width, height, data: new Uint8Array(pixels) };
  }

  /** Draws a frame off screen, and returns the final bytes of the given textures and buffers. */
  async readBack(size: Size, ...handles: ResourceHandle[]): Promise<ArrayBuffer[]> {
    const gpu = await this.devices.connect();
    const target = createTarget(gpu, size);
    if (!target) return handles.map(() => new ArrayBuffer(0));

    let readbacks: Readback[] = [];
    const copy: PassDefinition = {
      name: "read-back",
      stage: "present",
      reads: handles,
      keep: true,
      run(pass) {
        readbacks = handles.map((handle) =>
          handle.kind === "texture"
            ? readTexture(gpu, pass.encoder, pass.input(handle))
            : readBuffer(gpu, pass.encoder, pass.input(handle)),
        );
      },
    };
    try {
      const isPictureOnly = handles.length === 1 && handles[0] === Output;
      const errors = this.drawFrame(gpu, target, isPictureOnly ? [] : [copy]);
      if (isPictureOnly) {
        const encoder = gpu.device.createCommandEncoder();
        readbacks = [readTexture(gpu, encoder, target)];
        gpu.device.queue.submit([encoder.finish()]);
      }
      const [error, ...results] = await Promise.all([errors, ...readbacks.map((read) => read())]);
      if (error) throw new Error(error);
      return results;
    } finally {
      gpu.destroy(target);
    }
  }

  /** Resolves to the frame's first GPU error, as the rest usually follow from it. */
  private drawFrame(
    gpu: Gpu,
    target: GPUTexture,
    extraPasses: readonly PassDefinition[],
  ): Promise<string | undefined> {
    const { world, graph } = this;
    const { camera, others } = world.resource(Views);
    camera.camera = getActiveCamera(world);
    sizeCameraView(world, target, gpu.device.limits.maxTextureDimension2D);
    const hasCamera = camera.camera !== NO_ENTITY;
    if (!hasCamera) world.log.warn("There is no Camera, so the picture is black.");
    Object.assign(world.resource(Counts), { drawCalls: 0, instances: 0, triangles: 0 });
    const canTime = this.timePasses && gpu.device.features.has("timestamp-query");
    const timer = canTime ? new PassTimer(gpu) : undefined;

    const checks: Gpu["checks"] = [];
    gpu.checks = checks;
    try {
      gpu.checked("Rendering", () => {
        world.resource(Systems).run("render");
        const passes = [...(hasCamera ? world.resource(Passes).placed : [blank]), ...extraPasses];
        graph.execute(gpu, passes, [...others, camera], target, timer);
      });
    } finally {
      gpu.endFrame();
    }
    return this.finishFrame(checks, timer);
  }

  private async finishFrame(
    checks: Gpu["checks"],
    timer: PassTimer | undefined,
  ): Promise<string | undefined> {
    const times = timer?.read().catch(() => undefined);
    const error = (await Promise.all(checks)).find(Boolean);
    if (error) this.graph.isolatePasses = true;
    this.passTimes = (await times) ?? new Map();
    return error;
  }
}

/** Undefined for a size with no pixels. */
function createTarget(gpu: Gpu, { width, height }: Size): GPUTexture | undefined {
  const limit = gpu.device.limits.maxTextureDimension2D;
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0 && side <= limit)) {
    throw new Error(
      `A picture's sides must be whole numbers up to ${limit}, not ${width}×${height}.`,
    );
  }
  if (width === 0 || height === 0) return undefined;
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
  const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST;
  return gpu.createTexture({
    label: "Picture",
    size: [width, height],
    format: "rgba8unorm",
    usage,
  });
}

/** Draws the world, reads pictures back, and tells what a frame cost. */
export const Renderer = defineResource("Renderer", (world) => new WorldRenderer(world));
