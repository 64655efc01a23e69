import { AmbientLight, boxMesh, Camera, lookFrom, Material, MeshRenderer, start } from "minamo";
import { Collider, physicsPlugin, RigidBody } from "minamo/physics";

start(async (app) => {
  await app.use(physicsPlugin);
  const look = MeshRenderer({ mesh: boxMesh(), material: new Material({ unlit: true }) });
  app.world.spawn(look, Collider(), RigidBody({ gravityScale: 0 }));
  app.world.spawn(Camera(), AmbientLight(), lookFrom([0, 1.5, 3]));
});
