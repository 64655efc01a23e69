import { createApp } from "minamo";
import { play } from "../play.ts";
import { STEPS, yard } from "./yard.ts";

async function run() {
  const app = createApp();
  await app.use(yard);
  return play(app, STEPS);
}

Object.assign(globalThis, { run });
