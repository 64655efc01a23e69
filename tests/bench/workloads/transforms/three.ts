import { Object3D } from "three";
import { NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

export default function setUp() {
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new Object3D());
    nodes[node].quaternion.fromArray(rotationOf(node));
    if (node > 0) nodes[parentOf(node)].add(nodes[node]);
  }
  let frameCount = 0;
  return {
    frame() {
      const lift = 1 + ++frameCount * 0.001;
      for (let node = 0; node < NODE_COUNT; node++)
        nodes[node].position.set(offsets[node], lift, 0.5);
      nodes[0].updateMatrixWorld();
    },
    points: () => SAMPLED.map((node) => nodes[node].matrixWorld.elements.slice(12, 15)),
  };
}
