// bun tests/bench/startup.ts: each engine's download for a small game, and its time to a first frame.
import { launchChromium } from "../support/chromium.ts";
import { servePage } from "./page-load.ts";

const VISITS = 7;

await using browser = await launchChromium();
for (const engine of ["minamo", "three", "babylon", "playcanvas"]) {
  using game = await servePage(`${engine}-game`);
  using hello = await servePage(`${engine}-hello`);
  const { bytes, allBytes } = await game.visit(browser);
  const times = [];
  for (let visit = 0; visit < VISITS; visit++)
    times.push((await hello.visit(browser)).milliseconds);
  const [fetched, all] = [bytes, allBytes].map((size) => (size / 1000).toFixed(1));
  const median = times.sort((a, b) => a - b)[VISITS >> 1].toFixed(0);
  console.log(
    `${engine}: the game fetches ${fetched} KB of its ${all}; hello draws after ${median} ms`,
  );
}
