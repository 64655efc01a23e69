import { Renderer } from "minamo";
import { FRAME } from "./frame.ts";

/** For a workload that draws `app` to the page's canvas. `frame` is `draw` and a wait for the GPU. */
export async function drawToCanvas(app) {
  const renderer = app.world.resource(Renderer);
  await renderer.capture({ width: 0, height: 0 });
  const { device } = renderer;
  const context = document.querySelector("canvas").getContext("webgpu");
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
  function draw(target = context.getCurrentTexture()) {
    app.update(FRAME);
    renderer.draw(target);
  }
  return {
    adapter: renderer.stats.adapter,
    device,
    draw,
    frame() {
      draw();
      return device.queue.onSubmittedWorkDone();
    },
  };
}
