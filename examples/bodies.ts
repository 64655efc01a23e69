// Concave rings on a peg, a toy that rights itself, a driven roller and a block that keeps to a plane.
// Click anything to kick it.
import {
  capsuleMesh,
  cylinderMesh,
  defineComponent,
  definePlugin,
  defineSystem,
  hsl,
  MeshRenderer,
  quatFromEuler,
  Transform,
  torusMesh,
} from "minamo";
import { applyTorque, Collider, physicsPlugin, RigidBody } from "minamo/physics";
import { addBox, addGround, kickOnClick, paint, STONE } from "./scenery/props.ts";
import { setStage } from "./scenery/stage.ts";

const Rocks = defineComponent("Rocks");

const rock = defineSystem({
  name: "rock",
  query: [Rocks],
  run(world, rollers) {
    for (const roller of rollers)
      applyTorque(world, roller, [Math.cos(world.time.elapsed * 2), 0, 0]);
  },
});

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  app.addSystem(kickOnClick, rock);
  setStage(world, [0, 0.7, 0], 7, 0.25, 0.35);
  addGround(world);

  // As convex hulls, the rings would have no hole to fall over the peg by.
  world.spawn(
    Transform({ position: [-1, 0.8, 0] }),
    MeshRenderer({
      mesh: cylinderMesh({ radius: 0.08, height: 1.6 }),
      material: paint,
      tint: STONE,
    }),
    Collider({ shape: "cylinder" }),
  );
  const ring = torusMesh({ radius: 0.45, thickness: 0.11 });
  for (let index = 0; index < 6; index++) {
    world.spawn(
      Transform({ position: [-1 + Math.sin(index * 2) * 0.12, 2 + index * 0.8, 0] }),
      MeshRenderer({ mesh: ring, material: paint, tint: hsl(index / 6, 0.75, 0.55) }),
      Collider({ shape: "concave" }),
      RigidBody(),
    );
  }

  world.spawn(
    Transform({ position: [1, 0.7, 0.5], rotation: quatFromEuler([0, 0, 1.4], "xyz") }),
    MeshRenderer({
      mesh: capsuleMesh({ radius: 0.4, height: 1.3 }),
      material: paint,
      tint: "#d9503f",
    }),
    Collider({ shape: "capsule" }),
    RigidBody({ centerOfMass: [0, -0.45, 0], angularDamping: 0.3 }),
  );

  world.spawn(
    Transform({ position: [2.6, 0.3, -0.8], rotation: quatFromEuler([0, 0, Math.PI / 2], "xyz") }),
    MeshRenderer({
      mesh: cylinderMesh({ radius: 0.3, segments: 12 }),
      material: paint,
      tint: "#3d7fc4",
    }),
    Collider({ shape: "convex" }),
    RigidBody({ lockMove: "x", lockTurn: "yz" }),
    Rocks(),
  );

  const block = addBox(world, [-2.8, 2, 0.5], [0.6, 0.6, 0.6], "#e0b040");
  world.add(block, RigidBody({ lockMove: "z", lockTurn: "xy", angularVelocity: [0, 0, 2] }));
});
