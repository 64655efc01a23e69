import { Object3D } from "three";
import { frameClock } from "../../frame.ts";
import { liftAt, NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

/** Its manual offers to let a game write a node's matrix, in place of composing it every frame. */
export default function setUp({ writesMatrices = false }) {
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new Object3D());
    nodes[node].quaternion.fromArray(rotationOf(node));
    nodes[node].updateMatrix();
    nodes[node].matrixAutoUpdate = !writesMatrices;
    if (node > 0) nodes[parentOf(node)].add(nodes[node]);
  }
  const tick = frameClock();
  return {
    frame() {
      const lift = liftAt(tick());
      for (let node = 0; node < NODE_COUNT; node++) {
        if (writesMatrices) nodes[node].matrix.setPosition(offsets[node], lift, 0.5);
        else nodes[node].position.set(offsets[node], lift, 0.5);
      }
      nodes[0].updateMatrixWorld(true);
    },
    points: () => SAMPLED.map((node) => nodes[node].matrixWorld.elements.slice(12, 15)),
  };
}
