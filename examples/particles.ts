// A fire with sparks and lit smoke, in falling snow. Click the ground for a burst.
import {
  AmbientLight,
  Bloom,
  Camera,
  capsuleMesh,
  definePlugin,
  emitParticles,
  Input,
  MeshRenderer,
  OrbitCamera,
  ParticleEmitter,
  PointLight,
  pick,
  planeMesh,
  quatFromEuler,
  Transform,
  teleport,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";

export default definePlugin((app) => {
  const { world } = app;
  const view = OrbitCamera({ target: [0, 1.2, 0], distance: 5, pitch: 0.12 });
  world.spawn(Camera({ fov: 0.8, background: "#0a0f1e" }), view, Bloom());
  world.spawn(AmbientLight({ color: "#6f88d8", intensity: 0.12 }));
  world.spawn(MeshRenderer({ mesh: planeMesh({ width: 200, depth: 200 }), tint: "#aab0bd" }));
  const log = MeshRenderer({ mesh: capsuleMesh({ radius: 0.07, height: 1.1 }), tint: "#3a2618" });
  for (const turn of [0, 1, 2]) {
    world.spawn(
      log,
      Transform({ position: [0, 0.1, 0], rotation: quatFromEuler([1.5, turn, 0], "yxz") }),
    );
  }
  world.spawn(
    PointLight({ color: "#ff9040", intensity: 6, range: 9 }),
    Transform({ position: [0, 0.7, 0] }),
  );

  const hearth = ParticleEmitter({ shape: "disc", extent: [0.5, 0, 0.5], prewarm: true });
  const above = Transform({ position: [0, 0.2, 0] });
  world.spawn(
    hearth,
    above,
    ParticleEmitter({
      rate: 260,
      life: [0.5, 1],
      speed: [0.3, 0.8],
      acceleration: [0, 1.4, 0],
      turbulence: 1.5,
      color: ["#ffc030", "#ff8008", "#a03000"],
      size: [0.3, 0.35, 0.05],
      opacity: [0, 0.3, 0.2, 0],
    }),
  );
  const spark = ParticleEmitter({
    color: ["#ffd080", "#ff5010"],
    size: [0.02],
    glow: 6,
    stretch: 0.04,
  });
  world.spawn(
    hearth,
    above,
    spark,
    ParticleEmitter({ rate: 25, speed: [1, 2.2], turbulence: 4, drag: 0.5 }),
  );
  world.spawn(
    hearth,
    Transform({ position: [0, 1.1, 0] }),
    ParticleEmitter({
      look: "lit",
      rate: 12,
      life: [3, 4],
      acceleration: [0, 0.5, 0],
      drag: 0.8,
      wind: 0.25,
      color: ["#9a9a9a"],
      size: [0.4, 1.2, 2],
      opacity: [0, 0.25, 0.12, 0],
    }),
  );
  const snow = world.spawn(
    Transform({ position: [0, 5, 0] }),
    ParticleEmitter({
      look: "lit",
      rate: 1000,
      prewarm: true,
      shape: "box",
      extent: [20, 0, 20],
      life: [5, 5],
      speed: [-1.2, -0.9],
      size: [0.035],
      opacity: [1],
      glow: 2,
    }),
  );
  addSlider("Snow", 0.05, (share) => world.set(snow, ParticleEmitter, { rate: share * 20_000 }));

  const firework = world.spawn(
    spark,
    ParticleEmitter({ rate: 0, speed: [2, 6], spread: 1, acceleration: [0, -9.8, 0] }),
  );
  app.addSystem({
    name: "burstOnClick",
    run() {
      const hit = world.resource(Input).wasPressed("MouseLeft") && pick(world);
      if (!hit) return;
      teleport(world, firework, ...hit.point);
      emitParticles(world, firework, 400);
    },
  });
});
