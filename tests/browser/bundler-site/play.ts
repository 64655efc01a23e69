import { type App, Renderer } from "minamo";

/** Steps a game by hand, and tells what ran and what was drawn. */
export async function play(app: App, steps: number) {
  for (let step = 0; step < steps; step++) {
    await app.ready();
    app.update(app.world.time.fixedStep);
  }
  await app.ready();
  const renderer = app.world.resource(Renderer);
  const { width, height, data } = await renderer.capture({ width: 96, height: 54 });
  return {
    systems: app.systemTimings().map(({ name }) => name),
    passes: renderer.stats.passes.map(({ name }) => name),
    picture: { width, height, data: [...data] },
  };
}
