// Runs a workload's contenders, each in a page of its own.
import { join } from "node:path";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import { browserPlugins } from "../../engine/tools/dev-server/bundle.ts";
import { openPage } from "../support/chromium.ts";
import { profileFrames } from "./profile.ts";

export const PICTURES = join(import.meta.dir, "../../.cache/bench");
const ROUNDS = 15;
const MOST_PROFILED = 3000;
const VIEWPORT = { width: 640, height: 360 };
const PAGE = `<!doctype html><link rel="icon" href="data:,"><body style="margin:0">
<canvas width="640" height="360"></canvas><script type="module" src="/page.js"></script>`;
// Isolation gives the page a finer clock.
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

/** As for a release, but with its names, which a profile needs. */
async function bundle(pathname) {
  const { outputs } = await Bun.build({
    entrypoints: [join(import.meta.dir, pathname.replace(/\.js$/, ".ts"))],
    external: ["node:*"],
    define: { "process.env.NODE_ENV": '"production"' },
    plugins: browserPlugins(true),
  });
  return outputs.find((output) => output.kind === "entry-point").text();
}

export function serveContenders() {
  const scripts = new Map();
  return Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 120,
    async fetch(request) {
      const { pathname } = new URL(request.url);
      if (pathname === "/") {
        return new Response(PAGE, { headers: { ...ISOLATED, "content-type": "text/html" } });
      }
      if (pathname.startsWith("/game/")) {
        return new Response(
          Bun.file(join(import.meta.dir, "../../game/public", pathname.slice(6))),
        );
      }
      if (!scripts.has(pathname)) scripts.set(pathname, bundle(pathname));
      const script = await scripts.get(pathname);
      return new Response(script, { headers: { "content-type": "text/javascript" } });
    },
  });
}

export const labelOf = ({ name, setUp }) => (setUp ? `${name} with ${setUp}` : name);

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** JavaScript heap bytes a frame, by the engine's sampling profiler, counting what was collected. */
async function allocationPerFrame(page, frames) {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.startSampling", {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await page.evaluate((count) => bench.time(count), frames);
  const { profile } = await session.send("HeapProfiler.stopSampling");
  const total = (node) => node.children.reduce((sum, child) => sum + total(child), node.selfSize);
  return total(profile.head) / frames;
}

/** Bytes of JavaScript heap and of array buffers that are still held after a collection. */
export async function heldMemory(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
  return usedSize + backingStorageSize;
}

async function enter(browser, server, workload, contender) {
  const { name, file = name, options: own } = contender;
  const options = { ...workload.options, ...own };
  const { page, problems } = await openPage(browser, server.url.href, { viewport: VIEWPORT });
  const url = `/workloads/${workload.folder ?? workload.name}/${file}.js`;
  const adapter = await page.evaluate(
    ([url, options]) => bench.setUp(url, options),
    [url, options],
  );
  const time = (frames) => page.evaluate((count) => bench.time(count), frames);
  await time(workload.warmUp);
  const heldAtStart = await heldMemory(page);
  return { contender, page, problems, adapter, time, times: [], heldAtStart };
}

async function finish(workload, { contender, page, problems, adapter, times, heldAtStart }) {
  const name = labelOf(contender);
  const held = [heldAtStart, await heldMemory(page)];
  const points = await page.evaluate(() => bench.plot());
  const path = join(PICTURES, `${workload.name}-${name}.png`);
  const picture = await decodeImage(await page.screenshot({ path, timeout: 120_000 }));
  const bytes = name === "minamo" ? await allocationPerFrame(page, workload.frames) : undefined;
  await page.close();
  if (problems.length > 0) console.error(`${workload.name}, ${name}: ${problems.join("\n")}`);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  return {
    ...contender,
    times,
    milliseconds: median(times),
    mean,
    held,
    points,
    picture,
    adapter,
    bytes,
  };
}

/** Contenders take turns, round after round, so that a busy spell on the machine hits them alike. */
async function takeTurns(browser, server, workload, contenders) {
  const entrants = [];
  for (const contender of contenders)
    entrants.push(await enter(browser, server, workload, contender));
  for (let round = 0; round < (workload.rounds ?? ROUNDS); round++) {
    for (const entrant of entrants) entrant.times.push(...(await entrant.time(workload.frames)));
  }
  const results = [];
  for (const entrant of entrants) results.push(await finish(workload, entrant));
  return results;
}

/**
 * Where the workload has a `baseline`, a figure is what the contender takes beyond its own. That is a
 * small difference of large times, so each frame is set against the baseline's frame that follows it.
 */
export async function runContest(browser, server, workload, contenders) {
  if (!workload.baseline) return takeTurns(browser, server, workload, contenders);
  const pairs = contenders.flatMap((contender) => {
    const { name, file = name, options } = contender;
    const plain = { name: `${name}-baseline`, file, options: { ...options, ...workload.baseline } };
    return [contender, plain];
  });
  const results = await takeTurns(browser, server, workload, pairs);
  return contenders.map((_, index) => {
    const [result, baseline] = results.slice(index * 2);
    const added = result.times.map((time, frame) => time - baseline.times[frame]);
    return { ...result, baseline, milliseconds: median(added) };
  });
}

/** Minamo's frames alone, by function. */
export async function profileWorkload(browser, server, workload) {
  const { page } = await enter(browser, server, workload, { name: "minamo" });
  const costs = await profileFrames(page, Math.min(workload.frames * ROUNDS * 2, MOST_PROFILED));
  await page.close();
  return costs;
}
