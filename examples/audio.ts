// A fire circles the listener. Click the floor to ring a chime there. Best with headphones.
import {
  definePlugin,
  defineScript,
  Label,
  Material,
  MeshRenderer,
  Model,
  PointLight,
  pick,
  sphereMesh,
  Transform,
} from "minamo";
import { Audio, AudioListener, AudioSource, audioPlugin, playSound } from "minamo/audio";
import { addChoice, addSlider } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

const Circling = defineScript(
  "Circling",
  {},
  {
    update(self) {
      const angle = self.world.time.elapsed * 0.7;
      self.position = [3 * Math.cos(angle), 0.6, 3 * Math.sin(angle)];
    },
  },
);

const Ringer = defineScript(
  "Ringer",
  {},
  {
    update({ world, input, entity }) {
      const hit = input.wasPressed("MouseLeft") && pick(world);
      if (hit) playSound(world, "chime.wav", { position: hit.point });
      const text = world.resource(Audio).isUnlocked ? "Listening" : "Click to allow sound";
      world.set(entity, Label, { text });
    },
  },
);

export default definePlugin(async (app) => {
  app.use(audioPlugin);
  const { world } = app;
  setStage(world, [0, 0.4, 0], 8, 0, 0.5);
  world.spawn(Model({ src: "keeper.glb" }), Transform({ rotation: [0, 1, 0, 0] }));
  world.spawn(AudioListener(), Ringer(), Label({ offset: [0, 1.7, 0] }));
  world.spawn(
    Circling(),
    AudioSource({ src: "fire.wav", loop: true }),
    PointLight({ color: "#ff8a30", intensity: 4, range: 4 }),
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.2 }),
      material: new Material({ color: "#ff7a20" }),
      glow: 1.5,
    }),
  );

  const audio = world.resource(Audio);
  audio.playMusic("calm.wav");
  audio.setVolume("music", 0.4);
  addChoice("Music", ["calm", "brisk"], (name) => audio.playMusic(`${name}.wav`, { fade: 2 }));
  for (const bus of ["music", "effects"]) {
    addSlider(`Volume of ${bus}`, audio.getVolume(bus), (volume) => audio.setVolume(bus, volume));
  }
  await audio.load("chime.wav");
});
