import { GraphNode } from "playcanvas";
import { frameClock } from "../../frame.ts";
import { liftAt, NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

export default function setUp() {
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new GraphNode());
    nodes[node].setLocalRotation(...rotationOf(node));
    if (node > 0) nodes[parentOf(node)].addChild(nodes[node]);
    // As an app's root is. Only enabled nodes are updated.
    else nodes[0]._enabledInHierarchy = true;
  }
  const tick = frameClock();
  return {
    frame() {
      const lift = liftAt(tick());
      for (let node = 0; node < NODE_COUNT; node++)
        nodes[node].setLocalPosition(offsets[node], lift, 0.5);
      nodes[0].syncHierarchy();
    },
    points: () => SAMPLED.map((node) => nodes[node].worldTransform.getTranslation().toArray()),
  };
}
