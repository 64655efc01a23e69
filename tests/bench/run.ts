// bun run bench [WORKLOAD…] [--json] [--hardware] [--profile] [--no-variants]
import { relative } from "node:path";
import { launchChromium } from "../support/chromium.ts";
import { labelOf, PICTURES, profileWorkload, runContest, serveContenders } from "./contest.ts";
import { compareWork } from "./same-work.ts";
import { peersOf, WORKLOADS } from "./workloads.ts";

const FLAGS = ["--json", "--hardware", "--profile", "--no-variants"];
const PROFILE_LINES = 30;
const args = process.argv.slice(2);
const unknown = args.find(
  (arg) => !FLAGS.includes(arg) && !WORKLOADS.some(({ name }) => name === arg),
);
if (unknown) {
  const names = WORKLOADS.map(({ name }) => name).join("|");
  console.error(`Usage: bun run bench [${names}…] [${FLAGS.join("] [")}]`);
  process.exit(unknown === "--help" ? 0 : 1);
}
const named = WORKLOADS.filter(({ name }) => args.includes(name));
const print = args.includes("--json") ? (line) => process.stderr.write(`${line}\n`) : console.log;

async function printProfile(workload) {
  const costs = await profileWorkload(browser, server, workload);
  const total = costs.reduce((sum, [, milliseconds]) => sum + milliseconds, 0);
  print(`${workload.name}: ${total.toFixed(2)} ms a frame`);
  for (const [label, milliseconds] of costs.slice(0, PROFILE_LINES))
    print(`  ${milliseconds.toFixed(3)} ${label}`);
}

function timeText(result) {
  const { milliseconds, baseline } = result;
  const added = baseline ? ` added to ${baseline.milliseconds.toFixed(2)}` : "";
  return `  ${labelOf(result).padEnd(11)} ${milliseconds.toFixed(2)} ms${added}`;
}

/** Prints a workload's figures, and returns its row of the JSON report. */
async function measure(workload) {
  const variants = args.includes("--no-variants") ? [] : (workload.variants ?? []);
  const contenders = [{ name: "minamo" }, ...peersOf(workload), ...variants];
  const [ours, ...others] = await runContest(browser, server, workload, contenders);
  const row = { workload: workload.name, minamo: ours.milliseconds, peers: {} };
  const [first, last] = ours.held.map((bytes) => (bytes / 1e6).toFixed(1));
  print(`${workload.name}${ours.adapter ? ` on ${ours.adapter}` : ""}`);
  print(`${timeText(ours)}, allocating ${Math.round(ours.bytes)} bytes a frame`);
  print(
    `              mean frame ${ours.mean.toFixed(2)} ms; holding ${first} MB, then ${last} MB`,
  );

  for (const theirs of others) {
    const { isSame, text } = compareWork(ours, theirs, workload);
    const ratio = (theirs.milliseconds / ours.milliseconds).toFixed(2);
    const memory = `; holding ${(theirs.held[1] / ours.held[1]).toFixed(1)}× the memory`;
    print(`${timeText(theirs)}, ${ratio}× Minamo's; ${text}${theirs.isLarger ? memory : ""}`);
    if (!isSame) {
      print("  That is not the same work.");
      process.exitCode = 1;
    }
    const group = theirs.isPeer ? "peers" : "variants";
    const fastest = Math.min(row[group]?.[theirs.name] ?? Infinity, theirs.milliseconds);
    row[group] = { ...row[group], [theirs.name]: fastest };
  }
  for (const { name, baseline } of [ours, ...others]) {
    if (baseline) row.baselines = { ...row.baselines, [name]: baseline.milliseconds };
  }
  return row;
}

const server = serveContenders();
const browser = await launchChromium({ hardware: args.includes("--hardware") });
const report = [];
for (const workload of named.length > 0 ? named : WORKLOADS.filter(({ isSolo }) => !isSolo)) {
  if (args.includes("--profile")) await printProfile(workload);
  else report.push(await measure(workload));
}
await browser.close();
await server.stop();
if (report.length > 0) print(`Pictures are in ${relative(".", PICTURES)}`);
if (args.includes("--json")) console.log(JSON.stringify(report, null, 2));
