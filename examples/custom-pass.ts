// A pass of your own: ink outlines wherever the G-buffer's depth or normals break.
import {
  AmbientLight,
  Animator,
  Camera,
  DirectionalLight,
  definePass,
  definePlugin,
  defineShader,
  GBuffer,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  planeMesh,
  SceneColor,
  shaderModules,
  Transform,
  torusMesh,
} from "minamo";
import source from "../shaders/examples/ink.wgsl" with { type: "text" };

const inkShader = defineShader({
  name: "ink.wgsl",
  source,
  include: [shaderModules.fullscreen, shaderModules.view, shaderModules.normals],
});

const inkColor = new Float32Array([0.01, 0.01, 0.03, 1]);

// Reading and writing the same texture is allowed: the graph supplies a second one.
const ink = definePass({
  name: "ink",
  stage: "post",
  reads: [SceneColor, GBuffer.depth, GBuffer.normal],
  writes: [SceneColor],
  run(pass) {
    pass.drawFullscreen(inkShader, {
      target: SceneColor,
      bind: { scene: SceneColor, depths: GBuffer.depth, normals: GBuffer.normal, inkColor },
    });
  },
});

export default definePlugin((app) => {
  const { world } = app;
  app.addPass(ink);

  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
  world.spawn(
    MeshRenderer({
      mesh: torusMesh({ radius: 1.1, thickness: 0.12 }),
      material: new Material({ color: "#4fb0c6" }),
    }),
    Transform({ position: [0, 0.12, 0] }),
  );
  world.spawn(
    MeshRenderer({
      mesh: planeMesh({ width: 3.4, depth: 3.4 }),
      material: new Material({ color: "#f3e9d2" }),
    }),
  );

  world.spawn(
    Camera({ background: "#fff6e0" }),
    OrbitCamera({ target: [0, 0.7, 0], distance: 3.6, yaw: 0.6, pitch: 0.3 }),
  );
  world.spawn(DirectionalLight(), lookFrom([2, 4, 3]));
  world.spawn(AmbientLight({ intensity: 0.6 }));
});
