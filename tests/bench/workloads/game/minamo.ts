import { createApp, Input, Renderer } from "minamo";
import lanternRiver from "../../../../game/src/game.ts";
import { Night } from "../../../../game/src/night.ts";
import { decide } from "../../../game/player.ts";
import { drawToCanvas } from "../../minamo-canvas.ts";

export default async function setUp() {
  const app = createApp({ assets: "/game/", capacity: 4096 });
  const { world } = app;
  await app.use(lanternRiver);
  await app.ready();
  const { frame, adapter } = await drawToCanvas(app);
  world.resource(Night).outcome = "playing";
  await frame();
  // Every command is still recorded. Running them would take a software adapter seconds a frame.
  world.resource(Renderer).device.queue.submit = () => {};
  const game = { world, input: world.resource(Input) };
  return {
    adapter,
    frame: () => void frame(),
    between: () => world.time.stepCount % 6 === 0 && decide(game),
  };
}
