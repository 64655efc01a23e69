import { createApp, Parent, setPosition, Transform } from "minamo";
import { TransformState } from "../../../../engine/transform/transform-state.ts";
import { FRAME } from "../../frame.ts";
import { liftAt, NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

export default function setUp({ without }) {
  const app = createApp({ capacity: NODE_COUNT });
  const { world } = app;
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    const parent = node > 0 ? [Parent({ entity: nodes[parentOf(node)] })] : [];
    nodes.push(world.spawn(Transform({ rotation: rotationOf(node) }), ...parent));
  }
  app.addSystem({
    name: "move",
    run() {
      const lift = liftAt(without === "movement" ? 0 : world.time.elapsed);
      for (let node = 0; node < NODE_COUNT; node++) {
        setPosition(world, nodes[node], offsets[node], lift, 0.5);
      }
    },
  });

  // Read as the frame left them: the public getter would bring them up to date itself.
  const { matrices } = world.resource(TransformState);
  const seconds = without === "interpolation" ? world.time.fixedStep : FRAME;
  return {
    frame: () => app.update(seconds),
    points: () => SAMPLED.map((node) => [3, 7, 11].map((at) => matrices[nodes[node] * 12 + at])),
  };
}
