// What change detection costs for one watcher and for ten, over 100,000 entities.
// Usage: bun tests/bench/watchers.ts
import { changed, defineComponent, f32, vec3f } from "minamo";
import { changesOf } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import { range } from "../support/scenes.ts";

const COUNT = 100_000;
const ROUNDS = 300;
const Unit = defineComponent("Unit", { health: f32(), place: vec3f() });

/** Each makes a system that only counts what it is told of, so that detection is all that costs. */
const WATCHERS = {
  changed: (_, count) => ({
    query: [changed(Unit)],
    run: (_, entities) => count(entities.length),
  }),
  // It might write to what it was given, so that is compared again after each.
  "changed with world.store": (_, count) => ({
    query: [changed(Unit)],
    run: (world, entities) => world.store(Unit) && count(entities.length),
  }),
  changesOf(world, count) {
    const changes = changesOf(world, Unit);
    return { phase: "stepEnd", run: () => count(changes.changed.length) };
  },
};

function prepare(kind, watcherCount, share) {
  const app = createHeadlessApp({ capacity: COUNT, plugins: [] });
  const { world } = app;
  for (const _ of range(COUNT)) world.spawn(Unit());
  const { health } = world.store(Unit);
  app.addSystem({
    name: "wound",
    run() {
      for (let entity = 1; entity <= COUNT; entity += 1 / share) health[entity]++;
    },
  });
  let told = 0;
  for (const index of range(watcherCount)) {
    const watcher = WATCHERS[kind](world, (count) => (told += count));
    app.addSystem({ name: `watcher ${index}`, ...watcher });
  }
  app.step(20);
  return () => {
    told = 0;
    const began = performance.now();
    app.step();
    const milliseconds = performance.now() - began;
    if (told !== COUNT * share * watcherCount) throw new Error(`${told} changes were reported.`);
    return milliseconds;
  };
}

for (const kind in WATCHERS) {
  for (const share of [0.01, 0.1, 1]) {
    const steps = [1, 10].map((count) => prepare(kind, count, share));
    const rounds = range(ROUNDS).map(() => steps.map((step) => step()));
    const [one, ten] = [0, 1].map(
      (at) => rounds.map((round) => round[at]).sort((a, b) => a - b)[ROUNDS / 2],
    );
    const times = `${one.toFixed(2)} ms for one, ${ten.toFixed(2)} ms for ten`;
    console.log(`${kind}, ${share * 100}% changing: ${times}, ${(ten / one).toFixed(2)}×`);
  }
}
