// Cross-fades, a weighted blend, a morph target, and a lantern on a joint.
import {
  AmbientLight,
  Animator,
  AntiAliasing,
  Bloom,
  Camera,
  cylinderMesh,
  DirectionalLight,
  definePlugin,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  MorphWeights,
  OrbitCamera,
  Parent,
  PointLight,
  Socket,
  sphereMesh,
  Transform,
} from "minamo";
import { addChoice, addSlider } from "./gallery/controls.ts";

export default definePlugin((app) => {
  const { world } = app;
  const keeperAt = (x: number) => [
    Model({ src: "keeper.glb" }),
    Transform({ position: [x, 0, 0] }),
  ];

  const fading = world.spawn(...keeperAt(-1.1), Animator({ clip: "Wave", fade: 0.4 }));
  addChoice("Left: clip", ["Wave", "Idle", "Walk", "Run"], (clip) => {
    world.set(fading, Animator, { clip });
  });

  const blending = world.spawn(...keeperAt(0), Animator({ blend: { Idle: 0.2, Run: 0.8 } }));
  addSlider("Middle: idle to run", 0.8, (run) => {
    world.set(blending, Animator, { blend: { Idle: 1 - run, Run: run } });
  });

  const carrying = world.spawn(...keeperAt(1.1), Animator({ clip: "Walk" }));
  addSlider("Right: close eyes", 0, (Blink) => {
    world.add(carrying, MorphWeights({ weights: { Blink } }));
  });
  world.spawn(
    Parent({ entity: carrying }),
    Socket({ joint: "LeftHand" }),
    Transform({ position: [0, -0.16, 0] }),
    PointLight({ color: "#ffb45e", intensity: 0.8, range: 3 }),
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.07 }),
      material: new Material({ color: "#ffb45e", unlit: true }),
      glow: 4,
    }),
  );

  world.spawn(
    MeshRenderer({
      mesh: cylinderMesh({ radius: 2.1, height: 0.1, segments: 96 }),
      material: new Material({ color: "#55627a" }),
    }),
    Transform({ position: [0, -0.05, 0] }),
  );
  world.spawn(
    Camera({ background: "#232a3b", fov: 0.7 }),
    Bloom(),
    AntiAliasing(),
    OrbitCamera({ target: [0, 0.7, 0], distance: 4.6, yaw: 0.35, pitch: 0.18 }),
  );
  world.spawn(DirectionalLight({ color: "#fff1dc", intensity: 2 }), lookFrom([-2, 4, 4]));
  world.spawn(DirectionalLight({ color: "#8fb4ff", intensity: 1.5 }), lookFrom([3, 1, -3]));
  world.spawn(AmbientLight({ color: "#b7c8ff" }));
});
