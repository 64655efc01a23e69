import {
  AmbientLight,
  Animator,
  Camera,
  DirectionalLight,
  lookFrom,
  Model,
  PointLight,
  start,
  Transform,
} from "minamo";

start(({ world }) => {
  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
  world.spawn(PointLight(), Transform({ position: [1, 2, 2] }));
  world.spawn(DirectionalLight(), AmbientLight());
  world.spawn(Camera(), lookFrom([0, 1.5, 3], [0, 0.8, 0]));
});
