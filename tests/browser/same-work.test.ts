// A benchmark's check that two engines did the same work must notice when one of them did less.
import { afterAll, expect, test } from "bun:test";
import { runContest, serveContenders } from "../bench/contest.ts";
import { compareWork } from "../bench/same-work.ts";
import { peersOf, WORKLOADS } from "../bench/workloads.ts";
import { launchChromium } from "../support/chromium.ts";

const server = serveContenders();
const browser = await launchChromium();
afterAll(() => Promise.all([browser.close(), server.stop(true)]));

/** Runs Minamo, Minamo without each feature, and the workload's last peer, as briefly as will do. */
async function verdicts(name, features, { warmUp, scale }) {
  const whole = WORKLOADS.find((workload) => workload.name === name);
  const options = { ...whole.options, scale };
  const workload = { ...whole, warmUp, frames: 1, rounds: 1, baseline: undefined, options };
  const lazy = features.map((without) => ({
    name: `without ${without}`,
    file: "minamo",
    options: { without },
  }));
  const contenders = [peersOf(workload).at(-1), { name: "whole", file: "minamo" }, ...lazy];
  const [peer, ...ours] = await runContest(browser, server, workload, contenders);
  return ours.map((result) => compareWork(result, peer, workload));
}

test.each([
  ["transforms", ["movement", "interpolation"], { warmUp: 10, scale: 0.01 }],
  ["crowd", ["blending"], { warmUp: 10, scale: 0.01 }],
  ["scripts", ["movement"], { warmUp: 60, scale: 0.01 }],
  ["agents", ["movement", "avoidance"], { warmUp: 600, scale: 0.1 }],
  ["bodies", ["gravity"], { warmUp: 90, scale: 0.2 }],
  ["draws", ["movement"], { warmUp: 90, scale: 0.2 }],
  ["lights", ["lights"], { warmUp: 2 }],
  ["water", ["reflections"], { warmUp: 2 }],
])("%s is the same work as a peer's, but not without %p", async (name, features, size) => {
  const [whole, ...lazy] = await verdicts(name, features, size);
  expect(whole.isSame, whole.text).toBe(true);
  expect(lazy.map(({ isSame }) => isSame)).toEqual(features.map(() => false));
});

test("two black pictures are no proof, as where Minamo is compared only with itself", () => {
  const data = new Uint8Array(64).map((_, at) => (at % 4 === 3 ? 255 : 0));
  const black = { picture: { width: 4, height: 4, data } };
  expect(compareWork(black, black, {}).isSame).toBe(false);
});
