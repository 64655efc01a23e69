import { Quaternion, TransformNode } from "@babylonjs/core";
import { frameClock } from "../../frame.ts";
import { undrawnScene } from "../../peers/babylon.ts";
import { liftAt, NODE_COUNT, offsets, parentOf, rotationOf, SAMPLED } from "./scene.ts";

export default function setUp() {
  const scene = undrawnScene();
  const nodes = [];
  for (let node = 0; node < NODE_COUNT; node++) {
    nodes.push(new TransformNode("", scene));
    nodes[node].rotationQuaternion = Quaternion.FromArray(rotationOf(node));
    if (node > 0) nodes[node].parent = nodes[parentOf(node)];
  }
  const tick = frameClock();
  return {
    frame() {
      const lift = liftAt(tick());
      scene.incrementRenderId();
      for (let node = 0; node < NODE_COUNT; node++)
        nodes[node].position.set(offsets[node], lift, 0.5);
      for (const node of nodes) node.computeWorldMatrix();
    },
    points: () => SAMPLED.map((node) => nodes[node].getWorldMatrix().getTranslation().asArray()),
  };
}
