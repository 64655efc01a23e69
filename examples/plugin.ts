// Someone else's plugin, used like one of the engine's: spawning a Sonar is all that it takes.
import {
  AmbientLight,
  Animator,
  AntiAliasing,
  Bloom,
  boxMesh,
  Camera,
  DirectionalLight,
  definePlugin,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  planeMesh,
  Shadows,
  Transform,
} from "minamo";
import { Sonar } from "./sonar/sonar.ts";

const PILLARS = 26;

export default definePlugin(({ world }) => {
  world.spawn(
    Model({ src: "keeper.glb" }),
    Animator({ clip: "Idle" }),
    Sonar({ period: "2500 ms", reach: 9, progress: 0.2 }),
  );

  const floor = new Material({ color: "#39445c", roughness: 0.9 });
  world.spawn(MeshRenderer({ mesh: planeMesh({ width: 80, depth: 80 }), material: floor }));
  const material = new Material({ color: "#8a8796", roughness: 0.9 });
  const mesh = boxMesh();
  for (let pillar = 0; pillar < PILLARS; pillar++) {
    const angle = pillar * 2.4;
    const distance = 2.2 + pillar * 0.2;
    const height = world.random.range(0.4, 2);
    const position = [Math.sin(angle) * distance, height / 2, Math.cos(angle) * distance];
    world.spawn(
      MeshRenderer({ mesh, material }),
      Transform({ position, scale: [0.7, height, 0.7] }),
    );
  }

  world.spawn(
    DirectionalLight({ color: "#b9c8ff", intensity: 1.2 }),
    Shadows(),
    lookFrom([2, 4, 3]),
  );
  world.spawn(AmbientLight({ intensity: 0.12 }));
  world.spawn(
    Camera({ background: "#070b14" }),
    OrbitCamera({ target: [0, 0.3, 0], distance: 9, yaw: 0.5, pitch: 0.75 }),
    Bloom(),
    AntiAliasing(),
  );
});
