// A page with no picture to speak of, for tests of sound, input and saves.
import { Howler } from "howler";
import * as minamo from "minamo";
import { Audio, audioPlugin, playSound } from "minamo/audio";

const app = await minamo.start(async ({ world }) => {
  world.spawn(minamo.Camera());
  world.resource(minamo.Hud).touchControls({ TouchA: "Jump" });
});
await app.use(audioPlugin);
const { world } = app;
const audio = world.resource(Audio);
await audio.load("chime.wav", "calm.wav", "fire.wav");

/** The loudest sample that has reached each ear. */
const peaks = [0, 0];
const ear = Howler.ctx.createScriptProcessor(1024, 2, 2);
ear.onaudioprocess = ({ inputBuffer }) => {
  for (const side of [0, 1]) {
    peaks[side] = Math.max(peaks[side], ...inputBuffer.getChannelData(side).map(Math.abs));
  }
};
Howler.masterGain.connect(ear).connect(Howler.ctx.destination);

const input = world.resource(minamo.Input);
Object.assign(globalThis, { minamo, world, audio, playSound, input, peaks, context: Howler.ctx });

// It happens here, because whatever a test evaluates in the page counts as the player's gesture.
for (let count = 0; count < 20; count++) playSound(world, "chime.wav");
audio.playMusic("calm.wav", { fade: 0 });
setTimeout(() => console.log(`ready, ${audio.isUnlocked ? "unlocked" : "locked"}`), 300);
