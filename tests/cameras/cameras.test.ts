import { expect, test } from "bun:test";
import {
  boxMesh,
  Camera,
  FlyCamera,
  FollowCamera,
  getDisplayedMatrix,
  getWorldPosition,
  lookFrom,
  NO_ENTITY,
  pick,
  Random,
  raycast,
  setPosition,
  sphereMesh,
  Transform,
  torusMesh,
} from "minamo";
import { Collider, physicsPlugin } from "minamo/physics";
import * as three from "three";
import { addMesh, emptyGame, expectNear, range } from "../support/scenes.ts";

const WALLS = [
  { position: [0, -0.5, 0], scale: [40, 1, 40] },
  { position: [0, 2, 0], scale: [3, 4, 3] },
  { position: [4.5, 2, 0], scale: [0.2, 4, 12] },
  { position: [0, 2, -4.5], scale: [12, 4, 0.2] },
  { position: [0, 2.8, 3], scale: [6, 0.2, 3] },
];

const gapTo = (point, { position, scale }) =>
  Math.hypot(
    ...range(3).map((axis) =>
      Math.max(0, Math.abs(point[axis] - position[axis]) - scale[axis] / 2),
    ),
  );

test.each(["meshes", "colliders"])("the follow camera never enters walls of %s", async (kind) => {
  using game = await emptyGame();
  const { world } = game;
  if (kind === "colliders") await game.app.use(physicsPlugin);
  for (const wall of WALLS) {
    addMesh(world, boxMesh(), {}, wall, ...(kind === "colliders" ? [Collider()] : []));
  }
  const target = world.spawn(Transform({ position: [3, 0, 0] }));
  const camera = world.spawn(FollowCamera({ target }));
  game.app.addSystem({
    name: "circle",
    run() {
      const angle = world.time.elapsed * 1.5;
      setPosition(world, target, 3 * Math.cos(angle), 0, 3 * Math.sin(angle));
    },
  });
  const random = new Random(2);
  const { near } = world.get(camera, Camera);
  const gaps = [];
  const distances = [];
  game.input.press("MouseLeft");
  for (let frame = 0; frame < 4000; frame++) {
    game.input.movePointer(random.range(-20, 40), random.range(-25, 25));
    game.app.update(random.range(0.003, 0.03));
    const point = getDisplayedMatrix(world, camera).slice(12, 15);
    gaps.push(Math.min(...WALLS.map((wall) => gapTo(point, wall))));
    distances.push(gapTo(point, { position: getWorldPosition(world, target), scale: [0, 0, 0] }));
  }
  expect(Math.min(...gaps)).toBeGreaterThan(near);
  expect(Math.max(...distances)).toBeGreaterThan(4.5);
  expect(Math.min(...distances)).toBeLessThan(2);
});

test("the fly camera goes where it looks, even in a pause", async () => {
  using game = await emptyGame();
  const camera = game.world.spawn(FlyCamera({ speed: 5 }), lookFrom([0, 0, 0], [3, 4, 0]));
  game.world.time.scale = 0;
  game.input.press("KeyW");
  game.run(2);
  expectNear(getWorldPosition(game.world, camera), [6, 8, 0], 1e-3);
});

test("raycasts agree with three.js on scaled and turned meshes", async () => {
  using game = await emptyGame();
  const random = new Random(3);
  const point = (reach) => range(3).map(() => random.range(-reach, reach));
  const peers = range(12).map((index) => {
    const mesh = [torusMesh(), sphereMesh(), boxMesh()][index % 3];
    const geometry = new three.BufferGeometry().setIndex([...mesh.indices]);
    geometry.setAttribute("position", new three.BufferAttribute(mesh.positions, 3));
    const peer = new three.Mesh(geometry, new three.MeshBasicMaterial({ side: three.DoubleSide }));
    peer.position.fromArray(point(3));
    peer.rotation.set(...point(3));
    peer.scale.set(2, index % 2 ? -1 : 1.5, 3);
    peer.updateMatrixWorld();
    const [position, rotation, scale] = [peer.position, peer.quaternion, peer.scale].map((part) =>
      part.toArray(),
    );
    peer.name = addMesh(game.world, mesh, { doubleSided: true }, { position, rotation, scale });
    return peer;
  });
  let hits = 0;
  for (let count = 0; count < 400; count++) {
    const [origin, direction] = [point(4), point(1)];
    const heading = new three.Vector3(...direction).normalize();
    const [theirs] = new three.Raycaster(new three.Vector3(...origin), heading).intersectObjects(
      peers,
    );
    const ours = raycast(game.world, { origin, direction });
    expect(ours?.entity).toBe(theirs?.object.name);
    if (ours) expectNear(ours.point, theirs.point.toArray(), 1e-3);
    hits += Boolean(ours);
  }
  expect(hits).toBeGreaterThan(60);
});

test.each(["perspective", "orthographic"])(
  "picking finds what is drawn: %s",
  async (projection) => {
    using game = await emptyGame();
    const { world } = game;
    const settings = { projection, height: 5, toneMapping: "none", background: "#000000" };
    world.spawn(Camera(settings), lookFrom([2, 3, 4]));
    const balls = ["#ff0000", "#00ff00", "#0000ff"].map((color, index) =>
      addMesh(
        world,
        sphereMesh({ radius: 1 }),
        { color, unlit: true },
        { position: [index * 1.5 - 2, 0, 0] },
      ),
    );
    const frame = await game.capture();
    const wrong = range(40 * 22).filter((cell) => {
      const [x, y] = [(cell % 40) * 4 + 1, Math.floor(cell / 40) * 4 + 1];
      const isEdge = [-1, 1].some(
        (side) => `${frame.pixel(x + side, y + side)}` !== `${frame.pixel(x, y)}`,
      );
      if (isEdge) return false;
      game.input.pointAt((x + 0.5) / 160, (y + 0.5) / 90);
      const drawn = balls[frame.pixel(x, y).findIndex((level) => level > 128)] ?? NO_ENTITY;
      return (pick(world)?.entity ?? NO_ENTITY) !== drawn;
    });
    expect(wrong).toEqual([]);
  },
);
