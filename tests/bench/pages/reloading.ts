import { start } from "minamo";
import { playSound } from "minamo/audio";
import game from "../../../game/src/game.ts";

const page = document.body.innerHTML;

/** Loads the sample game, has it draw and sound, and unloads it. */
async function visit() {
  document.body.innerHTML = page;
  const app = await start(game, { capacity: 4096 });
  playSound(app.world, "sounds/step.wav");
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  const sounds = Howler._howls.length;
  app.dispose();
  await new Promise((resolve) => setTimeout(resolve));
  return { sounds, soundsLeft: Howler._howls.length };
}

Object.assign(globalThis, { visit });
