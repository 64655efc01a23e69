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
