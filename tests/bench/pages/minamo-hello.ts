import {
  AmbientLight,
  boxMesh,
  Camera,
  DirectionalLight,
  lookFrom,
  Material,
  MeshRenderer,
  rotateY,
  start,
} from "minamo";

start((app) => {
  const { world } = app;
  const box = world.spawn(
    MeshRenderer({ mesh: boxMesh(), material: new Material({ color: "#f2683c" }) }),
  );
  world.spawn(DirectionalLight(), AmbientLight());
  world.spawn(Camera(), lookFrom([0, 1.5, 3], [0, 0.8, 0]));
  app.addSystem({ name: "spin", run: () => rotateY(world, box, 0.01) });
});
