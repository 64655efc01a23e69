import * as minamo from "minamo";
import { CharacterController, Swimmer } from "minamo/physics";
import example from "../../../examples/first-person.ts";

const { world } = await minamo.start(example);
world.resource(minamo.RenderSettings).set({ quality: "low" });
const [hero] = world.query(CharacterController);
const [camera] = world.query(minamo.FirstPersonCamera);

globalThis.input = world.resource(minamo.Input);
globalThis.place = (...position) => minamo.teleport(world, hero, ...position);
globalThis.look = (angles) => world.set(camera, minamo.FirstPersonCamera, angles);
globalThis.state = () => ({
  ...world.get(camera, minamo.FirstPersonCamera),
  ...world.get(hero, CharacterController),
  ...world.get(hero, Swimmer),
  eye: minamo.getWorldPosition(world, camera),
});
