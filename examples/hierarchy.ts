// An orrery: each arm turns on its parent, and carries everything that hangs from it.
import {
  AmbientLight,
  AntiAliasing,
  Bloom,
  Camera,
  type Color,
  defineComponent,
  definePlugin,
  defineSystem,
  type Entity,
  f32,
  Material,
  MeshRenderer,
  OrbitCamera,
  Parent,
  PointLight,
  rotateY,
  sphereMesh,
  Transform,
  torusMesh,
  type World,
} from "minamo";

const Orbit = defineComponent("Orbit", { speed: f32(1) }, { requires: [Transform] });

const turnArms = defineSystem({
  name: "turnArms",
  query: [Orbit],
  run(world, arms) {
    const { speed } = world.store(Orbit);
    for (const arm of arms) rotateY(world, arm, speed[arm] * world.time.delta);
  },
});

const brass = new Material({
  color: "#c9a15a",
  metallic: 0.6,
  roughness: 0.4,
  emissive: "#40301a",
});

function addBody(
  world: World,
  centre: Entity,
  distance: number,
  radius: number,
  color: Color,
): Entity {
  const arm = world.spawn(
    Parent({ entity: centre }),
    Orbit({ speed: 1.6 / distance ** 1.2 }),
    MeshRenderer({
      mesh: torusMesh({ radius: distance, thickness: 0.014, segments: 96 }),
      material: brass,
    }),
  );
  rotateY(world, arm, world.random.range(0, Math.PI * 2));
  return world.spawn(
    Parent({ entity: arm }),
    Transform({ position: [distance, 0, 0] }),
    MeshRenderer({ mesh: sphereMesh({ radius }), material: new Material({ color }) }),
  );
}

export default definePlugin((app) => {
  const { world } = app;
  app.addSystem(turnArms);

  const sun = world.spawn(
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.7, segments: 48 }),
      material: new Material({ color: "#ffb347", unlit: true }),
      glow: 3,
    }),
    PointLight({ color: "#ffe2b8", intensity: 45, range: 40 }),
  );
  addBody(world, sun, 1.4, 0.14, "#b08a6e");
  const earth = addBody(world, sun, 2.7, 0.32, "#3f86d9");
  addBody(world, earth, 0.62, 0.09, "#cfcfcf");
  const giant = addBody(world, sun, 5, 0.55, "#e0a070");
  addBody(world, giant, 0.85, 0.09, "#e8dc9a");
  const moon = addBody(world, giant, 1.25, 0.14, "#9fd0c7");
  addBody(world, moon, 0.27, 0.045, "#ffffff");

  world.spawn(
    Camera({ background: "#141828", fov: 0.7 }),
    Bloom(),
    AntiAliasing(),
    OrbitCamera({ distance: 11.5, pitch: 0.5 }),
  );
  world.spawn(AmbientLight({ color: "#9db4ff", intensity: 0.25 }));
});
