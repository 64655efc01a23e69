import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { Collider, physicsPlugin } from "minamo/physics";
import { emptyGame } from "../support/scenes.ts";

const { Camera, FlyCamera, FollowCamera, getWorldPosition, Name, OrbitCamera, Transform } = minamo;
const RIGS = { FlyCamera, FollowCamera, OrbitCamera };

/** Where a camera is after a few steps, once `spoil` has had it; and the errors logged. */
async function placeAfter(rig, spoil) {
  using game = await emptyGame();
  const { world } = game;
  await game.app.use(physicsPlugin);
  world.spawn(Collider(), Transform({ position: [0, -3, 0] }));
  const target = world.spawn(Transform());
  const camera = world.spawn(Name({ value: "Eye" }), rig(rig === FollowCamera ? { target } : {}));
  spoil(world, camera);
  game.input.press("KeyW");
  game.step(3);
  return { place: getWorldPosition(world, camera), errors: [...world.log.errors] };
}

const write = (component, field, value) => (world, camera) => {
  world.store(component)[field][camera * component.schema[field].stride] = value;
};

test.each([
  ["FlyCamera", "speed", NaN],
  ["FlyCamera", "speed", Infinity],
  ["OrbitCamera", "distance", Infinity],
  ["OrbitCamera", "yaw", NaN],
  ["OrbitCamera", "pitch", -Infinity],
  ["OrbitCamera", "target", NaN],
  ["FollowCamera", "distance", NaN],
  ["FollowCamera", "distance", Infinity],
  ["FollowCamera", "yaw", Infinity],
  ["FollowCamera", "lag", NaN],
  ["FollowCamera", "sensitivity", Infinity],
  ["FollowCamera", "offset", NaN],
])("a %s whose %s is %p says so, and moves as with the default", async (name, field, value) => {
  const rig = RIGS[name];
  const { place, errors } = await placeAfter(rig, write(rig, field, value));
  expect(minamo.vec3.distance(place, (await placeAfter(rig, () => {})).place)).toBeLessThan(1e-5);
  expect(errors).toHaveLength(1);
  expect(errors[0]).toMatch(new RegExp(`${name} of .*Eye.*: ${field} must be finite`));
});

test.each(["OrbitCamera", "FollowCamera"])("a %s that zooms past 0 stops there", async (name) => {
  const rig = RIGS[name];
  const past = await placeAfter(rig, write(rig, "distance", -1));
  expect(past).toEqual(await placeAfter(rig, write(rig, "distance", 0)));
});

test.each([
  ["an endless lag", write(FollowCamera, "lag", Infinity)],
  ["a fov of NaN", write(Camera, "fov", NaN)],
  ["an infinite near plane", write(Camera, "near", Infinity)],
])("a follow camera with %s keeps its place", async (_, spoil) => {
  expect(await placeAfter(FollowCamera, spoil)).toEqual(await placeAfter(FollowCamera, () => {}));
});
