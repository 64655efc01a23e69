// 1,024 moving lights in five shapes. The heat map shows how many each pixel shades with.
import {
  AmbientLight,
  Animator,
  AntiAliasing,
  Bloom,
  BoxLight,
  boxMesh,
  Camera,
  CapsuleLight,
  type Color,
  type ComponentValue,
  defineComponent,
  definePlugin,
  defineSystem,
  f32,
  hsl,
  Material,
  Mesh,
  MeshRenderer,
  Model,
  OrbitCamera,
  PointLight,
  planeMesh,
  quat,
  RenderSettings,
  rotateY,
  SpotLight,
  setPosition,
  sphereMesh,
  Transform,
  vec2f,
  WedgeLight,
} from "minamo";
import { addChoice } from "./gallery/controls.ts";

const heightAt = (x: number, z: number): number => 1.5 * Math.sin(x / 4) * Math.cos(z / 5);

function terrainMesh(): Mesh {
  const { positions, indices } = planeMesh({ width: 84, depth: 84, segments: 128 });
  const raised = positions.map((value, at) =>
    at % 3 === 1 ? heightAt(positions[at - 1], positions[at + 1]) : value,
  );
  return new Mesh({ positions: raised, indices, normals: "smooth" });
}

const Wander = defineComponent("Wander", { home: vec2f(), height: f32(1), phase: f32() });

const wander = defineSystem({
  name: "wander",
  query: [Wander, Transform],
  run(world, lights) {
    const { home, height, phase } = world.store(Wander);
    for (const light of lights) {
      const angle = phase[light] + world.time.elapsed * 0.5;
      const x = home[light * 2] + Math.cos(angle) * 0.8;
      const z = home[light * 2 + 1] + Math.sin(angle) * 0.8;
      setPosition(world, light, x, heightAt(x, z) + height[light], z);
      rotateY(world, light, 0.3 * world.time.delta);
    }
  },
});

const bulb = sphereMesh({ radius: 0.05, segments: 8 });
const tube = boxMesh({ width: 1.6, height: 0.04, depth: 0.04 });
const panel = boxMesh({ width: 0.2, height: 0.2, depth: 0.03 });

const SHAPES: { mesh: Mesh; height: number; light(color: Color): ComponentValue }[] = [
  { mesh: bulb, height: 0.7, light: (color) => PointLight({ color, intensity: 3, range: 2.8 }) },
  {
    mesh: bulb,
    height: 1.8,
    light: (color) => SpotLight({ color, intensity: 16, range: 4, angle: 0.5 }),
  },
  {
    mesh: tube,
    height: 0.6,
    light: (color) => CapsuleLight({ color, intensity: 1.5, range: 2, length: 1.6 }),
  },
  {
    mesh: tube,
    height: 1.4,
    light: (color) => WedgeLight({ color, intensity: 9, range: 3, angle: 0.32, length: 1.6 }),
  },
  {
    mesh: panel,
    height: 0.7,
    light: (color) => BoxLight({ color, size: [1.6, 1.6, 3], innerSize: [1.3, 1.3, 2.6] }),
  },
];

export default definePlugin((app) => {
  const { world } = app;
  const { random } = world;
  app.addSystem(wander);

  const material = new Material({ unlit: true });
  for (let index = 0; index < 1024; index++) {
    const { mesh, height, light } = random.pick(SHAPES);
    const home = [((index % 32) - 15.5) * 2.5, (Math.floor(index / 32) - 15.5) * 2.5];
    const color = hsl(random.range(0.45, 1.15), 0.85, 0.62);
    const facingDown = quat.fromEuler(-Math.PI / 2, random.range(0, Math.PI), 0, "yxz");
    world.spawn(
      Transform({
        position: [home[0], heightAt(home[0], home[1]) + height, home[1]],
        rotation: facingDown,
      }),
      Wander({ home, height, phase: random.range(0, Math.PI * 2) }),
      MeshRenderer({ mesh, material, tint: color, glow: 3 }),
      light(color),
    );
  }

  const ground = new Material({ color: "#9aa0aa", roughness: 0.5 });
  world.spawn(MeshRenderer({ mesh: terrainMesh(), material: ground }));
  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Wave" }));
  world.spawn(AmbientLight({ color: "#8aa4ff", intensity: 0.12 }));
  world.spawn(
    Camera({ background: "#131a2e" }),
    Bloom(),
    AntiAliasing(),
    OrbitCamera({ target: [0, 1, 0], distance: 8, yaw: 0.2, pitch: 0.42 }),
  );

  const settings = world.resource(RenderSettings);
  addChoice("View", ["lit", "light-count"], (view) => settings.set({ view }));
  addChoice("Culling", ["fine", "coarse", "off"], (culling) => settings.set({ culling }));
});
