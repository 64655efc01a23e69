// A component, a system, and something to look at.
import {
  AmbientLight,
  AntiAliasing,
  boxMesh,
  Camera,
  DirectionalLight,
  defineComponent,
  definePlugin,
  defineSystem,
  f32,
  lookFrom,
  Material,
  MeshRenderer,
  rotateY,
  Transform,
} from "minamo";

const Spin = defineComponent("Spin", { speed: f32(1) });

const spin = defineSystem({
  name: "spin",
  query: [Transform, Spin],
  run(world, entities) {
    const { speed } = world.store(Spin);
    for (const entity of entities) rotateY(world, entity, speed[entity] * world.time.delta);
  },
});

export default definePlugin((app) => {
  const { world } = app;
  app.addSystem(spin);

  const material = new Material({ color: "#f2683c", roughness: 0.35 });
  world.spawn(MeshRenderer({ mesh: boxMesh(), material }), Spin({ speed: 0.8 }));

  world.spawn(Camera({ background: "#161b28" }), AntiAliasing(), lookFrom([1.4, 1.3, 2.2]));
  world.spawn(DirectionalLight(), lookFrom([-1, 3, 2]));
  world.spawn(AmbientLight({ color: "#a9c1ff" }));
});
