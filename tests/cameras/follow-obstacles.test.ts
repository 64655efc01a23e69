import { describe, expect, test } from "bun:test";
import {
  boxMesh,
  Camera,
  FollowCamera,
  getDisplayedMatrix,
  getWorldPosition,
  Mesh,
  Parent,
  setPosition,
  Transform,
  vec3,
} from "minamo";
import { Collider, physicsPlugin } from "minamo/physics";
import { addMesh, emptyGame, range } from "../support/scenes.ts";

const FLOOR = { position: [0, -0.5, 0], scale: [40, 1, 40] };
const PERSON = { position: [0, 0.9, 0], scale: [0.6, 1.8, 0.6] };
const post = (x, z, width = 0.2) => ({ position: [x, 2.5, z], scale: [width, 5, width] });
const wallAt = (z, width = 12) => ({ position: [0, 3, z + 0.05], scale: [width, 6, 0.1] });

const gapTo = (point, { position, scale }) =>
  Math.hypot(
    ...range(3).map((axis) =>
      Math.max(0, Math.abs(point[axis] - position[axis]) - scale[axis] / 2),
    ),
  );

/** All the boxes as one mesh, as a level from a modelling tool has them. */
function joined(boxes) {
  const { positions, indices, vertexCount } = boxMesh();
  return new Mesh({
    positions: boxes.flatMap(({ position, scale }) =>
      Array.from(positions, (value, at) => value * scale[at % 3] + position[at % 3]),
    ),
    indices: boxes.flatMap((_, box) => Array.from(indices, (index) => index + box * vertexCount)),
  });
}

describe.each(["meshes", "one mesh", "colliders", "one collider"])("among %s", (kind) => {
  /** The camera is on the +Z side of a target at the origin. */
  async function stage(obstacles, body = PERSON, settings = {}) {
    const game = await emptyGame();
    const { world } = game;
    const boxes = [FLOOR, ...obstacles];
    const isSolid = kind.includes("collider");
    if (isSolid) await game.app.use(physicsPlugin);
    const solid = (shape) => (isSolid ? [Collider({ shape })] : []);
    if (kind.startsWith("one")) addMesh(world, joined(boxes), {}, {}, ...solid("mesh"));
    else for (const box of boxes) addMesh(world, boxMesh(), {}, box, ...solid("box"));
    const target = world.spawn(Transform());
    addMesh(world, boxMesh(), {}, body, Parent({ entity: target }));
    const camera = world.spawn(FollowCamera({ target, lag: 0, ...settings }));
    const eye = () => [...getDisplayedMatrix(world, camera).slice(12, 15)];
    const pivot = () => vec3.add(getWorldPosition(world, target), [0, 1.4, 0]);
    const reach = () => vec3.distance(eye(), pivot());
    const clearance = () => Math.min(...boxes.map((box) => gapTo(eye(), box)));
    return Object.assign(game, { target, camera, eye, reach, clearance });
  }

  test.each([
    ["a post at the hero's back", [post(0, 0.45)]],
    ["a post that the hero stands in", [post(0, 0.05, 0.3)]],
    ["a tree trunk", [post(0, 1.5, 0.6)]],
    ["a row of posts", [post(0, 0.6), post(0, 2), post(0.1, 3.4)]],
    ["a post near a side wall", [post(0, 1), { position: [0.7, 3, 2], scale: [0.2, 6, 12] }]],
    ["a rail", [{ position: [0, 1.75, 1], scale: [12, 0.15, 0.15] }]],
  ])("%s does not pull the camera in", async (_, obstacles) => {
    using game = await stage(obstacles);
    for (const x of range(21).map((index) => index * 0.03 - 0.3)) {
      setPosition(game.world, game.target, x, 0, 0);
      game.step();
      expect(game.eye()[2], `at ${x}`).toBeCloseTo(5 * Math.cos(0.35), 2);
    }
  });

  test("the camera steps round a post as it passes, and never enters it", async () => {
    using game = await stage([post(0, 3)]);
    for (const step of range(150)) {
      setPosition(game.world, game.target, 0, 0, step * -0.02);
      game.step();
      expect(game.reach()).toBeGreaterThan(4.2);
      expect(game.clearance()).toBeGreaterThan(0.15);
    }
  });

  test.each([
    ["a wall", [wallAt(2)], 2],
    ["a wide pillar", [post(0, 2.7, 1.4)], 2],
    ["a wall behind a post", [post(0, 0.5), wallAt(3)], 3],
    ["a wall of planks", range(21).map((index) => post(index * 0.3 - 3, 2.14, 0.28)), 2],
  ])("%s pulls it in", async (_, obstacles, face) => {
    using game = await stage(obstacles);
    game.run(0.2);
    expect(game.eye()[2]).toBeCloseTo(face - 0.2, 1);
  });

  test("backed against a wall it rises smoothly, keeps the hero in view, and comes down", async () => {
    using game = await stage([wallAt(0.3)]);
    const { world, target, camera } = game;
    setPosition(world, target, 0, 0, -2);
    game.step();
    for (const step of range(201)) {
      const [before, z] = [game.eye(), step * 0.01 - 2];
      setPosition(world, target, 0, 0, z);
      game.step();
      expect(gapTo(game.eye(), { ...PERSON, position: [0, 0.9, z] })).toBeGreaterThan(0.5);
      expect(game.clearance()).toBeGreaterThan(0.15);
      expect(vec3.distance(before, game.eye())).toBeLessThan(0.05);
    }
    const forward = vec3.transformQuat([0, 0, -1], world.get(camera, Transform).rotation);
    const toHero = vec3.subtract([0, 1.4, 0], game.eye());
    expect(vec3.angle(forward, toHero)).toBeLessThan(world.get(camera, Camera).fov / 2);
    setPosition(world, target, 0, 0, -5);
    game.run(3);
    expect(game.eye()[1]).toBeCloseTo(1.4 + 5 * Math.sin(0.35), 2);
  });

  const ceiling = { position: [0, 2.1, 0], scale: [12, 0.2, 12] };
  const lorry = { position: [0, 1.5, 0], scale: [2.5, 3, 5] };
  test.each([
    ["under a low ceiling", [wallAt(0.3), ceiling], PERSON],
    ["of a lorry", [wallAt(2.5)], lorry],
  ])("it stays out of the body %s", async (_, obstacles, body) => {
    using game = await stage(obstacles, body);
    for (const step of range(30)) {
      game.world.set(game.camera, FollowCamera, { yaw: step * 0.1 - 1.5 });
      game.app.update(0.021);
      expect(gapTo(game.eye(), body)).toBeGreaterThan(0.15);
      expect(game.clearance()).toBeGreaterThan(0.1);
    }
  });
});
