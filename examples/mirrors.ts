// Two perfect mirrors and a polished floor. Each plane costs one more view.
import {
  AmbientOcclusion,
  Animator,
  AntiAliasing,
  boxMesh,
  Camera,
  cylinderMesh,
  definePlugin,
  Material,
  MeshRenderer,
  Mirror,
  Model,
  OrbitCamera,
  Parent,
  planeMesh,
  quat,
  RenderSettings,
  Shadows,
  Sky,
  sphereMesh,
  Transform,
  type World,
} from "minamo";
import { addChoice, addSlider } from "./gallery/controls.ts";

const frameMesh = boxMesh({ width: 2.04, height: 0.08, depth: 2.54 });
const brass = new Material({ color: "#d8a850", metallic: 1, roughness: 0.35 });

/** A mirror lies flat in its own space, so it is turned upright here. */
function addMirror(world: World, x: number, z: number, yaw: number): void {
  const glass = world.spawn(
    Mirror(),
    MeshRenderer({ mesh: planeMesh({ width: 1.9, depth: 2.4 }) }),
    Transform({ position: [x, 1.27, z], rotation: quat.fromEuler(Math.PI / 2, yaw, 0, "yxz") }),
  );
  world.spawn(
    Parent({ entity: glass }),
    Transform({ position: [0, -0.045, 0] }),
    MeshRenderer({ mesh: frameMesh, material: brass }),
  );
}

export default definePlugin((app) => {
  const { world } = app;
  addMirror(world, -1.3, -1.3, 0.5);
  addMirror(world, 1.3, -1.3, -0.75);

  const floor = world.spawn(
    Mirror({ reflectance: 0.18 }),
    MeshRenderer({
      mesh: cylinderMesh({ radius: 4.5, height: 0.002, segments: 96 }),
      material: new Material({ color: "#59606e", roughness: 0.9 }),
    }),
  );
  addSlider("Floor's reflectance", 0.18, (reflectance) =>
    world.set(floor, Mirror, { reflectance }),
  );
  addChoice("Planes", ["3", "2", "1", "0"], (count) => {
    world.resource(RenderSettings).set({ reflectionBudget: Number(count) });
  });

  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Wave" }));
  world.spawn(
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.35, segments: 48 }),
      material: new Material({ color: "#2fb5d9", opacity: 0.55, roughness: 0.1 }),
    }),
    Transform({ position: [-1.1, 0.35, 0.6] }),
  );

  world.spawn(Sky({ hour: 15.5, clouds: 0.45 }), Shadows({ distance: 25 }));
  world.spawn(
    Camera({ fov: 0.75 }),
    OrbitCamera({ target: [0, 0.85, -0.3], distance: 5.6, yaw: 0.12, pitch: 0.14 }),
    AntiAliasing(),
    AmbientOcclusion({ radius: 0.3 }),
  );
});
