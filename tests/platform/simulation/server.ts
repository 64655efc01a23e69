// A program that uses the simulation alone. It prints where things are after two seconds.
import {
  defineScript,
  findById,
  getJointPosition,
  getWorldPosition,
  loadScene,
  serializeScene,
} from "minamo";
import { createHeadlessApp } from "minamo/headless";
import { CharacterController } from "minamo/physics";

export const Stroller = defineScript(
  "Stroller",
  {},
  { start: (self) => self.set(CharacterController, { move: [1, 0, 0] }) },
);

const app = createHeadlessApp({ assets: process.argv[2] });
const { world } = app;
const keeper = await loadScene(world, "level.scene.json").then(() => findById(world, "keeper"));
world.add(keeper, Stroller());
for (let frame = 0; frame < 120; frame++) app.update(1 / 60);

const { entities } = JSON.parse(serializeScene(world));
const outcome = {
  systems: app.systemTimings().map(({ name }) => name),
  keeper: getWorldPosition(world, keeper),
  hand: getJointPosition(world, keeper, "RightHand"),
  lamp: entities.find(({ id }) => id === "lamp").components,
};
console.log(JSON.stringify(outcome));
