import { createApp, getDisplayedMatrix, Transform } from "minamo";
import { NavAgent, NavMesh, navigationPlugin } from "minamo/navigation";
import { Collider } from "minamo/physics";
import { FRAME } from "../../frame.ts";
import { AGENT, BLOCKS, COUNT, goalOf, startOf, summaryOf } from "./scene.ts";

export default async function setUp({ without }) {
  const app = createApp();
  const { world } = app;
  await app.use(navigationPlugin);
  for (const [position, size] of BLOCKS) world.spawn(Transform({ position }), Collider({ size }));
  world.spawn(NavMesh());
  const entities = Array.from({ length: COUNT }, (_, index) => {
    const destination = without === "movement" ? null : goalOf(index);
    const agent = NavAgent({ ...AGENT, destination, avoids: without !== "avoidance" });
    return world.spawn(Transform({ position: startOf(index) }), agent);
  });
  return {
    frame: () => app.update(FRAME),
    points: () => summaryOf(entities.map((each) => getDisplayedMatrix(world, each).slice(12, 15))),
  };
}
