import { start } from "minamo";
import { playSound } from "minamo/audio";
import game from "../../../game/src/game.ts";

const page = document.body.innerHTML;

/** A sound that is still loading is freed only once it has loaded. A leaked one outlasts the wait. */
async function waitForSoundsToGo() {
  const deadline = performance.now() + 5000;
  do await new Promise((resolve) => setTimeout(resolve, 10));
  while (Howler._howls.length > 0 && performance.now() < deadline);
}

/** Loads the sample game, has it draw and sound, and unloads it. */
async function visit() {
  document.body.innerHTML = page;
  const app = await start(game, { capacity: 4096 });
  playSound(app.world, "sounds/step.wav");
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  const sounds = Howler._howls.length;
  app.dispose();
  await waitForSoundsToGo();
  return { sounds, soundsLeft: Howler._howls.length };
}

Object.assign(globalThis, { visit });
