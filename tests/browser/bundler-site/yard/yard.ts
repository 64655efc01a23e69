// A game of many features. Its scene file names more, which no code here imports.
import {
  Biped,
  Bloom,
  boxMesh,
  Camera,
  DirectionalLight,
  definePass,
  definePlugin,
  defineScript,
  defineShader,
  defineSystem,
  Fog,
  FollowCamera,
  f32,
  Glass,
  loadScene,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  ParticleEmitter,
  planeMesh,
  SceneColor,
  Shadows,
  Sky,
  shaderModules,
  sphereMesh,
  Transform,
  translate,
  Water,
} from "minamo";
import { Collider, physicsPlugin, RigidBody } from "minamo/physics";
import source from "./stripe.wgsl" with { type: "text" };

export const STEPS = 30;

const Spinner = defineScript(
  "YardSpinner",
  { speed: f32(1.5) },
  {
    update(self, delta) {
      self.rotateY(self.speed * delta);
    },
  },
);

const stroll = defineSystem({
  name: "stroll",
  query: [Biped],
  after: ["stepScripts"],
  run(world, walkers) {
    for (const walker of walkers) translate(world, walker, 0.01, 0, 0);
  },
});

const shader = defineShader({ name: "stripe.wgsl", source, include: [shaderModules.fullscreen] });
const stripe = definePass({
  name: "stripe",
  stage: "post",
  reads: [SceneColor],
  writes: [SceneColor],
  run: (pass) => pass.drawFullscreen(shader, { target: SceneColor, bind: { scene: SceneColor } }),
});

export const yard = definePlugin(async (app) => {
  const { world } = app;
  await app.use(physicsPlugin);
  app.addSystem(stroll);
  app.addPass(stripe);

  const target = world.spawn(Model({ src: "keeper.glb" }), Biped());
  world.spawn(Camera(), FollowCamera({ target, distance: 5, pitch: 0.3 }), Bloom());
  world.spawn(DirectionalLight(), Shadows({ distance: 15 }), lookFrom([2, 4, 3]));
  world.spawn(Sky({ hour: 15 }), Fog({ density: 0.02 }));

  const clay = new Material({ color: "#b07a45" });
  const glass = new Material({ roughness: 0, surface: [Glass({ thickness: 1 })] });
  const box = MeshRenderer({ mesh: boxMesh(), material: clay });
  world.spawn(box, Collider(), Transform({ position: [0, -0.5, 0], scale: [7, 1, 4] }));
  world.spawn(box, Collider(), RigidBody(), Transform({ position: [-2.5, 2, 0] }));
  world.spawn(box, Spinner(), Transform({ position: [2.5, 0.5, 0] }));
  world.spawn(
    MeshRenderer({ mesh: sphereMesh(), material: glass }),
    Transform({ position: [1.2, 0.5, 1] }),
  );
  world.spawn(
    Water(),
    MeshRenderer({ mesh: planeMesh({ width: 30, depth: 30 }), material: clay }),
    Transform({ position: [0, -0.3, 0] }),
  );
  world.spawn(ParticleEmitter({ rate: 60 }), Transform({ position: [-1, 0.2, 1] }));

  await loadScene(world, "yard.scene.json");
});
