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

/** Megabytes, once the allocator has had time to give freed pages back. */
async function resident() {
  Bun.gc(true);
  await Bun.sleep(1500);
  return process.memoryUsage.rss() / 1e6;
}

async function measure(name, capacity) {
  const create = async () => {
    const app = createHeadlessApp({ assets: EXAMPLE_ASSETS, capacity });
    CONTENTS[name](app.world);
    await app.ready();
    return app;
  };
  // What a process loads once, such as Rapier, is no world's.
  (await create()).update(1 / 60);
  const before = await resident();
  const apps = [];
  for (const _ of range(WORLDS)) apps.push(await create());

  let milliseconds = 0;
  let peak = 0;
  for (const _ of range(STEPS)) {
    const began = performance.now();
    for (const app of apps) app.update(1 / 60);
    milliseconds += performance.now() - began;
    peak = Math.max(peak, process.memoryUsage.rss() / 1e6);
    // As a server does between ticks. Rapier frees its objects only then.
    await Bun.sleep(0);
  }
  const [held, most] = [await resident(), peak].map((all) =>
    ((all - before) / apps.length).toFixed(1),
  );
  const stepping = `${(milliseconds / STEPS).toFixed(1)} ms to step all`;
  console.log(`${name}, capacity ${capacity}: ${held} MB each, at most ${most}; ${stepping}`);
}

if (process.argv[2]) await measure(process.argv[2], Number(process.argv[3]));
else {
  for (const capacity of ["1024", "65536"]) {
    for (const name in CONTENTS) {
      const { stdout, stderr } = await runBun([import.meta.path, name, capacity]);
      console.log((stdout + stderr).trim());
    }
  }
}
