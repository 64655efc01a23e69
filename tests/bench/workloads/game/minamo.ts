import { createApp, Input, Renderer } from "minamo";
import lanternRiver from "../../../../game/src/game.ts";
import { Night } from "../../../../game/src/night.ts";
import { decide } from "../../../game/player.ts";
import { recordOnly } from "../../minamo-canvas.ts";

export default async function setUp() {
  const app = createApp({ assets: "/game/", capacity: 4096 });
  const { world } = app;
  await app.use(lanternRiver);
  await app.ready();
  world.resource(Night).outcome = "playing";
  const game = { world, input: world.resource(Input) };
  return {
    ...(await recordOnly(app)),
    async between() {
      if (world.time.stepCount % 6 === 0) decide(game);
      await world.resource(Renderer).device.queue.onSubmittedWorkDone();
    },
  };
}
