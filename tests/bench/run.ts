// bun run bench [WORKLOAD…] [--json] [--hardware] [--profile]
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { launchChromium } from "../support/chromium.ts";
import { PICTURES, profileWorkload, runContest, serveContenders } from "./contest.ts";

/** Each takes part in the workloads that have a file for it. */
const PEERS = [
  { name: "three.js", file: "three" },
  { name: "Babylon.js", file: "babylon" },
  { name: "PlayCanvas", file: "playcanvas" },
];

const COARSE = { name: "coarse", file: "minamo", options: { culling: "coarse" } };
const TENFOLD = { name: "tenfold", file: "minamo", options: { scale: 10 }, isLarger: true };
const lightsWith = (lights) => ({
  name: `lights-${lights}`,
  folder: "lights",
  options: { lights },
  warmUp: 6,
  frames: 3,
  rounds: 7,
  variants: [COARSE],
});

const WORKLOADS = [
  { name: "transforms", warmUp: 60, frames: 8, variants: [TENFOLD] },
  // PlayCanvas blends rotations along the chord, not the arc, which is quicker and less exact.
  { name: "crowd", warmUp: 20, frames: 5, variants: [TENFOLD], metres: { PlayCanvas: 0.02 } },
  { name: "draws", warmUp: 400, frames: 15, variants: [TENFOLD] },
  { name: "scripts", warmUp: 120, frames: 30 },
  { name: "lights", warmUp: 6, frames: 3, rounds: 7, variants: [COARSE, TENFOLD] },
  lightsWith("spots"),
  lightsWith("shapes"),
  {
    name: "water",
    warmUp: 5,
    frames: 3,
    // The two engines' water is shaded differently. Only Minamo's has glints and refraction.
    tolerance: 8,
    variants: [{ name: "caustics", file: "minamo", options: { hasCaustics: true } }],
  },
  // Only when named. They have no peers.
  { name: "allocation", warmUp: 300, frames: 30, isSolo: true },
  { name: "game", warmUp: 1200, frames: 400, isSolo: true },
];

/** The most that results may differ and still be the same work: metres, and mean levels of 255. */
const POINT_TOLERANCE = 1e-3;
const PICTURE_TOLERANCE = 3;

function compare(ours, theirs, { tolerance = PICTURE_TOLERANCE, metres = {} }) {
  if (ours.points) {
    const gaps = ours.points.map((point, index) =>
      Math.hypot(...point.map((value, axis) => value - theirs.points[index][axis])),
    );
    const worst = Math.max(...gaps);
    return {
      isSame: worst <= (metres[theirs.name] ?? POINT_TOLERANCE),
      text: `results within ${worst.toExponential(1)} m`,
    };
  }
  const { data } = ours.picture;
  const total = data.reduce((sum, value, at) => sum + Math.abs(value - theirs.picture.data[at]), 0);
  const mean = total / (data.length * 0.75);
  return { isSame: mean <= tolerance, text: `pictures differ by ${mean.toFixed(2)}/255` };
}

const FLAGS = ["--json", "--hardware", "--profile"];
const PROFILE_LINES = 30;
const args = process.argv.slice(2);
const unknown = args.find(
  (arg) => !FLAGS.includes(arg) && !WORKLOADS.some(({ name }) => name === arg),
);
if (unknown) {
  const names = WORKLOADS.map(({ name }) => name).join("|");
  console.error(`Usage: bun run bench [${names}…] [--json] [--hardware] [--profile]`);
  process.exit(unknown === "--help" ? 0 : 1);
}
const named = WORKLOADS.filter(({ name }) => args.includes(name));
const print = args.includes("--json") ? (line) => process.stderr.write(`${line}\n`) : console.log;

const server = serveContenders();
const browser = await launchChromium({ hardware: args.includes("--hardware") });
const report = [];
for (const workload of named.length > 0 ? named : WORKLOADS.filter(({ isSolo }) => !isSolo)) {
  if (args.includes("--profile")) {
    const costs = await profileWorkload(browser, server, workload);
    const total = costs.reduce((sum, [, milliseconds]) => sum + milliseconds, 0);
    print(`${workload.name}: ${total.toFixed(2)} ms a frame`);
    for (const [label, milliseconds] of costs.slice(0, PROFILE_LINES))
      print(`  ${milliseconds.toFixed(3)} ${label}`);
    continue;
  }
  const peers = PEERS.filter(({ file }) =>
    existsSync(join(import.meta.dir, "workloads", workload.name, `${file}.ts`)),
  );
  const others = [...peers, ...(workload.variants ?? [])];
  const contenders = [{ name: "minamo" }, ...others];
  const [ours, ...results] = await runContest(browser, server, workload, contenders);
  const row = { workload: workload.name, minamo: ours.milliseconds, peers: {} };
  print(`${workload.name}${ours.adapter ? ` on ${ours.adapter}` : ""}`);
  print(
    `  minamo     ${ours.milliseconds.toFixed(2)} ms, allocating ${Math.round(ours.bytes)} bytes a frame`,
  );

  const [first, last] = ours.held.map((bytes) => (bytes / 1e6).toFixed(1));
  print(`             mean ${ours.mean.toFixed(2)} ms; holding ${first} MB, then ${last} MB`);

  for (const [index, contender] of others.entries()) {
    const theirs = results[index];
    const memory = `holding ${(theirs.held[1] / ours.held[1]).toFixed(1)}× the memory`;
    const { isSame, text } = contender.isLarger
      ? { isSame: true, text: memory }
      : compare(ours, theirs, workload);
    const ratio = (theirs.milliseconds / ours.milliseconds).toFixed(2);
    print(
      `  ${contender.name.padEnd(10)} ${theirs.milliseconds.toFixed(2)} ms, ${ratio}× Minamo's; ${text}`,
    );
    if (!isSame) {
      print("  That is not the same work.");
      process.exitCode = 1;
    }
    const group = PEERS.includes(contender) ? "peers" : "variants";
    row[group] = { ...row[group], [contender.name]: theirs.milliseconds };
  }
  report.push(row);
}
await browser.close();
await server.stop();
if (report.length > 0) print(`Pictures are in ${relative(".", PICTURES)}`);
if (args.includes("--json")) console.log(JSON.stringify(report, null, 2));
