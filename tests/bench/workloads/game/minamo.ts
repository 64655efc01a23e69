import { createApp, Input } from "minamo";
import lanternRiver from "../../../../game/src/game.ts";
import { Night } from "../../../../game/src/night.ts";
import { decide } from "../../../game/player.ts";
import { cpuOnly } from "../../cpu-only.ts";
import { drawToCanvas } from "../../minamo-canvas.ts";

export default async function setUp() {
  const app = createApp({ assets: "/game/", capacity: 4096 });
  const { world } = app;
  await app.use(lanternRiver);
  await app.ready();
  world.resource(Night).outcome = "playing";
  const game = { world, input: world.resource(Input) };
  const { adapter, device, draw, frame } = await drawToCanvas(app);
  await frame();
  const target = device.createTexture({
    size: [640, 360],
    format: navigator.gpu.getPreferredCanvasFormat(),
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING,
  });
  const recording = cpuOnly(device, () => draw(target));
  return {
    adapter,
    frame: recording.frame,
    between() {
      if (world.time.stepCount % 6 === 0) decide(game);
      return recording.between();
    },
  };
}
