// What a world of the simulation alone costs, with 100 of them in one process.
// Usage: bun tests/bench/worlds.ts
import { Animator, defineScript, f32, Model, Name, Transform } from "minamo";
import { createHeadlessApp } from "minamo/headless";
import { Collider, RigidBody } from "minamo/physics";
import { runBun } from "../support/processes.ts";
import { EXAMPLE_ASSETS, range } from "../support/scenes.ts";

const WORLDS = 100;
const STEPS = 600;

const Wander = defineScript(
  "Wander",
  { speed: f32(1) },
  { fixedUpdate: (self, delta) => self.translate(self.speed * delta, 0, 0) },
);

function addWanderers(world) {
  for (const index of range(200)) world.spawn(Wander(), Name({ value: `wanderer ${index}` }));
}

function addPlayersAndBalls(world) {
  addWanderers(world);
  for (const _ of range(8)) world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
  world.spawn(Collider({ size: [40, 1, 40] }));
  for (const index of range(20)) {
    const place = Transform({ position: [index - 10, 2, 0] });
    world.spawn(RigidBody(), Collider({ shape: "sphere", radius: 0.3 }), place);
  }
}

const CONTENTS = {
  empty() {},
  scripts: addWanderers,
  "scripts, models, physics": addPlayersAndBalls,
};

function resident() {
  Bun.gc(true);
  return process.memoryUsage.rss() / 1e6;
}

async function measure(name) {
  const before = resident();
  const began = performance.now();
  const apps = range(WORLDS).map(() => createHeadlessApp({ assets: EXAMPLE_ASSETS }));
  for (const app of apps) {
    CONTENTS[name](app.world);
    await app.ready();
  }
  const made = performance.now();
  for (const _ of range(STEPS)) for (const app of apps) app.update(1 / 60);
  const stepping = ((performance.now() - made) / STEPS).toFixed(2);
  const each = ((resident() - before) / apps.length).toFixed(2);
  const making = ((made - began) / WORLDS).toFixed(1);
  console.log(`${name}: ${each} MB and ${making} ms to make each; ${stepping} ms to step all`);
}

if (process.argv[2]) await measure(process.argv[2]);
else {
  for (const name in CONTENTS) {
    const { stdout, stderr } = await runBun([import.meta.path, name]);
    console.log((stdout + stderr).trim());
  }
}
