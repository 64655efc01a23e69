// bun tests/bench/startup.ts [--download]: each engine's download for a small game, and its time to a first frame.
import { launchChromium } from "../support/chromium.ts";
import { servePage } from "./page-load.ts";

const ENGINES = ["minamo", "three", "babylon", "playcanvas"];
const VISITS = 15;
const NETWORKS = {
  loopback: undefined,
  "10 Mbit/s and 40 ms": {
    offline: false,
    latency: 40,
    downloadThroughput: 1.25e6,
    uploadThroughput: 1.25e6,
  },
};

async function printDownloads(browser) {
  for (const engine of ENGINES) {
    using game = await servePage(`${engine}-game`);
    const { bytes, allBytes } = await game.visit(browser);
    const [fetched, all] = [bytes, allBytes].map((size) => (size / 1000).toFixed(1));
    console.log(`${engine}: the game fetches ${fetched} KB of its ${all}`);
  }
}

async function printFirstFrames(browser) {
  const hellos = [];
  for (const engine of ENGINES) hellos.push(await servePage(`${engine}-hello`));
  for (const [name, network] of Object.entries(NETWORKS)) {
    const times = hellos.map(() => []);
    // They take turns, so that a busy spell on the machine hits them alike.
    for (let visit = 0; visit < VISITS; visit++) {
      for (const [index, hello] of hellos.entries())
        times[index].push((await hello.visit(browser, network)).milliseconds);
    }
    const medians = times.map((list) => list.sort((a, b) => a - b)[VISITS >> 1].toFixed(0));
    const figures = ENGINES.map((engine, index) => `${engine} ${medians[index]} ms`);
    console.log(`Hello's first frame over ${name}: ${figures.join(", ")}`);
  }
  for (const hello of hellos) hello[Symbol.dispose]();
}

await using browser = await launchChromium();
await printDownloads(browser);
if (!process.argv.includes("--download")) await printFirstFrames(browser);
