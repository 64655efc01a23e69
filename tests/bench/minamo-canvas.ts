import { Renderer } from "minamo";

/** The frame and the adapter's name, for a workload that draws `app` to the page's canvas. */
export async function drawToCanvas(app) {
  const renderer = app.world.resource(Renderer);
  await renderer.capture({ width: 0, height: 0 });
  const context = document.querySelector("canvas").getContext("webgpu");
  context.configure({ device: renderer.device, format: navigator.gpu.getPreferredCanvasFormat() });
  return {
    frame() {
      app.update(1 / 60);
      renderer.draw(context.getCurrentTexture());
      return renderer.device.queue.onSubmittedWorkDone();
    },
    adapter: renderer.stats.adapter,
  };
}

/**
 * The same for a workload that times the CPU alone. One frame goes to the canvas. After it every
 * command is still recorded, but none is run, which would take a software adapter seconds.
 */
export async function recordOnly(app) {
  const { frame, adapter } = await drawToCanvas(app);
  await frame();
  const renderer = app.world.resource(Renderer);
  const { device } = renderer;
  device.queue.submit = () => {};
  const target = device.createTexture({
    size: [640, 360],
    format: navigator.gpu.getPreferredCanvasFormat(),
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING,
  });
  return {
    adapter,
    frame() {
      app.update(1 / 60);
      renderer.draw(target);
    },
    between: () => device.queue.onSubmittedWorkDone(),
  };
}
