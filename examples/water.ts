// A canal by moonlight. The bed is the water's own mesh, and the wader sends out rings.
import {
  AmbientOcclusion,
  Animator,
  AntiAliasing,
  Bloom,
  Camera,
  defineComponent,
  definePlugin,
  defineSystem,
  Fog,
  f32,
  getWorldPosition,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  Parent,
  Shadows,
  Sky,
  Socket,
  setPosition,
  splash,
  turnTowards,
  Water,
} from "minamo";
import { addQualityChoice, addSlider } from "./gallery/controls.ts";
import { buildTown, canalBed, lantern } from "./scenery/canal-town.ts";

const Wader = defineComponent("Wader", { untilSplash: f32(0) });

const wade = defineSystem({
  name: "wade",
  query: [Wader],
  run(world, waders) {
    const { untilSplash } = world.store(Wader);
    const angle = world.time.elapsed * 0.45 - 2.2;
    for (const wader of waders) {
      setPosition(world, wader, 1.2 + Math.sin(angle) * 1.3, -0.4, Math.cos(angle) * 1.3);
      turnTowards(world, wader, Math.cos(angle), -Math.sin(angle));
      untilSplash[wader] -= world.time.delta;
      if (untilSplash[wader] > 0) continue;
      untilSplash[wader] = 0.45;
      splash(world, getWorldPosition(world, wader), 0.6);
    }
  },
});

export default definePlugin((app) => {
  const { world } = app;
  app.addSystem(wade);
  buildTown(world);

  const water = world.spawn(
    Water({
      reflectance: 0.16,
      rippleStrength: 0.03,
      wavelength: 0.65,
      roughness: 0.08,
      flow: [0, 0.15],
      resolution: 1,
    }),
    MeshRenderer({
      mesh: canalBed(),
      material: new Material({ color: "#8d8266", roughness: 0.9 }),
    }),
  );
  const wader = world.spawn(
    Wader(),
    Model({ src: "keeper.glb" }),
    Animator({ clip: "Walk", speed: 0.7 }),
  );
  world.spawn(
    Parent({ entity: wader }),
    Socket({ joint: "RightHand" }),
    ...lantern("#ffc27a", 1.2, 0.55),
  );

  const sky = world.spawn(
    Sky({ hour: 23.6, peakElevation: 0.3, heading: Math.PI, clouds: 0.45, moonIntensity: 0.4 }),
    Shadows(),
  );
  world.spawn(Fog({ color: "#1d2b45", density: 0.016, falloff: 0.2, start: 8 }));
  world.spawn(
    Camera({ fov: 0.85, exposure: 1.3 }),
    OrbitCamera({ target: [0.4, 1.5, -4], distance: 11, yaw: -0.1, pitch: 0.01 }),
    AntiAliasing(),
    AmbientOcclusion(),
    Bloom(),
  );

  addSlider("Time of day", 23.6 / 24, (share) => world.set(sky, Sky, { hour: share * 24 }));
  addSlider("Ripples", 0.15, (share) => world.set(water, Water, { rippleStrength: share * 0.2 }));
  addSlider("Clearness", 0.2, (share) =>
    world.set(water, Water, { opaqueDepth: 0.1 + share * 10 }),
  );
  addQualityChoice(world);
});
