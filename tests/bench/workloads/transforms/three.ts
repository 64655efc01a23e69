import { Object3D } from "three";
import { frameClock } from "../../frame.ts";
import { liftAt, NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

/** Writes each node's matrix itself, which its manual offers in place of composing it anew. */
export default function setUp() {
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new Object3D());
    nodes[node].quaternion.fromArray(rotationOf(node));
    nodes[node].updateMatrix();
    nodes[node].matrixAutoUpdate = false;
    if (node > 0) nodes[parentOf(node)].add(nodes[node]);
  }
  const tick = frameClock();
  return {
    frame() {
      const lift = liftAt(tick());
      for (let node = 0; node < NODE_COUNT; node++)
        nodes[node].matrix.setPosition(offsets[node], lift, 0.5);
      nodes[0].updateMatrixWorld(true);
    },
    points: () => SAMPLED.map((node) => nodes[node].matrixWorld.elements.slice(12, 15)),
  };
}
