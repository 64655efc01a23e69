import { FramePacer } from "./frame-pacer.ts";

/** Keeps a canvas's pixels matched to its size on the page, and hands out its textures. */
export class CanvasSurface {
  private readonly context: GPUCanvasContext;
  private readonly pacer = new FramePacer();
  private configuredFor: GPUDevice | undefined;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly maxPixelRatio: number,
  ) {
    const context = canvas.getContext("webgpu") as GPUCanvasContext | null;
    if (!context) throw new Error("The canvas is already in use for another kind of drawing.");
    this.context = context;
  }

  /** This frame's texture, or undefined while the canvas has no area or the GPU is far behind. */
  acquire(device: GPUDevice): GPUTexture | undefined {
    if (this.pacer.isBehind) return undefined;
    const { canvas, context } = this;
    const { clientWidth, clientHeight } = canvas;
    const largestRatio = device.limits.maxTextureDimension2D / Math.max(clientWidth, clientHeight);
    const ratio = Math.min(devicePixelRatio, this.maxPixelRatio, largestRatio);
    const width = Math.round(clientWidth * ratio);
    const height = Math.round(clientHeight * ratio);
    if (width === 0 || height === 0) return undefined;

    if (canvas.width !== width || canvas.height !== height) {
      canvas.width = width;
      canvas.height = height;
      // With no CSS size, a canvas is as large as its pixels, and would double every frame.
      if (canvas.clientWidth !== clientWidth) canvas.style.width = `${clientWidth}px`;
      if (canvas.clientHeight !== clientHeight) canvas.style.height = `${clientHeight}px`;
    }
    if (this.configuredFor !== device) {
      const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
      const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST;
      context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat(), usage });
      this.configuredFor = device;
    }
    this.pacer.follow(device);
    return context.getCurrentTexture();
  }
}

/** The page's first canvas, or a new one that fills the window. */
export function findCanvas(): HTMLCanvasElement {
  const existing = document.querySelector("canvas");
  if (existing) return existing;
  const canvas = document.createElement("canvas");
  canvas.style.cssText = "position: fixed; inset: 0; width: 100%; height: 100%";
  document.body.prepend(canvas);
  return canvas;
}
