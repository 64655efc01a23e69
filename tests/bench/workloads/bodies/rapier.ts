import { ColliderDesc, init, RigidBodyDesc, World } from "@dimforge/rapier3d-compat";
import { blocksOf, COUNT, isBall, SIDE, startOf, summaryOf, thrower } from "./scene.ts";

/** It steps and reads the poses that have changed. It asks for no events, and interpolates nothing. */
export default async function setUp(options) {
  await init();
  const world = new World({ x: 0, y: -9.81, z: 0 });
  for (const { centre, size } of blocksOf(options))
    world.createCollider(
      ColliderDesc.cuboid(...size.map((side) => side / 2)).setTranslation(...centre),
    );
  const half = SIDE / 2;
  const bodies = Array.from({ length: COUNT }, (_, index) => {
    const description = RigidBodyDesc.dynamic().setTranslation(...startOf(index, options));
    const body = world.createRigidBody(description.setAngularDamping(0.05));
    const shape = isBall(index) ? ColliderDesc.ball(half) : ColliderDesc.cuboid(half, half, half);
    world.createCollider(shape.setMass(1), body);
    body.userData = { position: body.translation(), rotation: body.rotation() };
    return body;
  });
  const throwSome = thrower(options, (index, [x, y, z]) =>
    bodies[index].setLinvel({ x, y, z }, true),
  );
  return {
    frame() {
      throwSome();
      world.step();
      world.forEachActiveRigidBody((body) => {
        body.translation(body.userData.position);
        body.rotation(body.userData.rotation);
      });
    },
    points: () => summaryOf(bodies.map(({ userData }) => userData.position.y)),
  };
}
