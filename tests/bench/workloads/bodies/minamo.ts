import { createApp, getDisplayedMatrix, Transform } from "minamo";
import { Collider, physicsPlugin, RigidBody } from "minamo/physics";
import { FRAME } from "../../frame.ts";
import { blocksOf, COUNT, isBall, SIDE, startOf, summaryOf, thrower } from "./scene.ts";

export default async function setUp(options) {
  const app = createApp();
  const { world } = app;
  await app.use(physicsPlugin);
  for (const { centre, size } of blocksOf(options))
    world.spawn(Transform({ position: centre }), Collider({ size }));
  const bodies = Array.from({ length: COUNT }, (_, index) =>
    world.spawn(
      Transform({ position: startOf(index, options) }),
      RigidBody({ gravityScale: options.without === "gravity" ? 0 : 1 }),
      Collider(
        isBall(index) ? { shape: "sphere", radius: SIDE / 2 } : { size: [SIDE, SIDE, SIDE] },
      ),
    ),
  );
  app.addSystem({
    name: "throw",
    run: thrower(options, (index, velocity) => world.set(bodies[index], RigidBody, { velocity })),
  });
  return {
    frame: () => app.update(FRAME),
    points: () => summaryOf(bodies.map((body) => getDisplayedMatrix(world, body)[13])),
  };
}
