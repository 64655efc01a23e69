import { GraphNode } from "playcanvas";
import { NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

export default function setUp() {
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new GraphNode());
    nodes[node].setLocalRotation(...rotationOf(node));
    if (node > 0) nodes[parentOf(node)].addChild(nodes[node]);
    // As an app's root is. Only enabled nodes are updated.
    else nodes[0]._enabledInHierarchy = true;
  }
  let frameCount = 0;
  return {
    frame() {
      const lift = 1 + ++frameCount * 0.001;
      for (let node = 0; node < NODE_COUNT; node++)
        nodes[node].setLocalPosition(offsets[node], lift, 0.5);
      nodes[0].syncHierarchy();
    },
    points: () => SAMPLED.map((node) => nodes[node].worldTransform.getTranslation().toArray()),
  };
}
