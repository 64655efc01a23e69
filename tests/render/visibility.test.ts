import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { Box3, Frustum, Matrix4, PerspectiveCamera, Vector3 } from "three";
import { emptyGame, flatCamera, quadMesh, range } from "../support/scenes.ts";

const { Camera, Hidden, Material, MeshRenderer, Random, Renderer, Transform } = minamo;

test("the meshes that are drawn are those whose boxes three.js finds in the frustum", async () => {
  using game = await emptyGame();
  const { world } = game;
  const random = new Random(3);
  const vector = (least, most) => range(3).map(() => random.range(least, most));
  world.spawn(Camera({ fov: Math.PI / 3, near: 2, far: 25 }), minamo.lookFrom([3, 2, 9]));
  const mesh = minamo.boxMesh();
  const entities = range(2000).map(() =>
    world.spawn(
      MeshRenderer({ mesh }),
      Transform({
        position: vector(-25, 25),
        rotation: [...vector(-1, 1), 1],
        scale: vector(-3, 3),
      }),
    ),
  );
  await game.capture({ width: 32, height: 16 });

  const lens = new PerspectiveCamera(60, 2, 2, 25);
  lens.position.set(3, 2, 9);
  lens.lookAt(0, 0, 0);
  lens.updateMatrixWorld();
  const frustum = new Frustum().setFromProjectionMatrix(
    lens.projectionMatrix.clone().multiply(lens.matrixWorldInverse),
  );
  const seen = entities.filter((entity) => {
    const box = new Box3().setFromCenterAndSize(new Vector3(), new Vector3(1, 1, 1));
    const matrix = new Matrix4().fromArray(minamo.getWorldMatrix(world, entity));
    return frustum.intersectsBox(box.applyMatrix4(matrix));
  });
  expect(seen.length).toBeGreaterThan(100);
  expect(world.resource(Renderer).stats.instances).toBe(seen.length);
});

test("after any changes, the picture is that of a new world with the same entities", async () => {
  using game = await emptyGame();
  const { world } = game;
  const random = new Random(8);
  const meshes = [quadMesh(), minamo.sphereMesh({ radius: 1, segments: 6 }), null];
  const materials = [1, 1, 0.5].map((opacity) => new Material({ opacity, unlit: true }));
  const place = () => ({
    position: range(3).map(() => random.range(-4, 4)),
    scale: [random.pick([1, -1]), 1, 0.01],
  });
  const look = () => ({
    mesh: random.pick(meshes),
    material: random.pick(materials),
    tint: range(3).map(() => random.next()),
  });
  const spawn = () => world.spawn(MeshRenderer(look()), Transform(place()));
  const changes = [
    spawn,
    (entity) => world.destroy(entity),
    (entity) => world.set(entity, Transform, place()),
    (entity) => world.set(entity, MeshRenderer, look()),
    (entity) => Object.assign(world.store(MeshRenderer).mesh, { [entity]: random.pick(meshes) }),
    (entity) =>
      world.has(entity, Hidden) ? world.remove(entity, Hidden) : world.add(entity, Hidden()),
  ];
  flatCamera(world, { height: 8 });
  range(25).forEach(spawn);

  const size = { width: 48, height: 48 };
  for (let round = 0; round < 40; round++) {
    for (const _ of range(3)) random.pick(changes)(random.pick(world.query(MeshRenderer)));
    using fresh = await emptyGame({ capacity: 128 });
    flatCamera(fresh.world, { height: 8 });
    for (const entity of world.query(MeshRenderer, minamo.without(Hidden))) {
      const [renderer, transform] = [MeshRenderer, Transform].map((type) =>
        world.get(entity, type),
      );
      fresh.world.spawn(MeshRenderer(renderer), Transform(transform));
    }
    expect((await game.capture(size)).maxDifference(await fresh.capture(size))).toBe(0);
  }
});
