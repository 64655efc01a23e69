// What `bun run bench` runs, and who takes part in each.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { REFLECTED_MARKER } from "./workloads/water/marker.ts";

/** Each takes part in the workloads that have a file for it. */
const PEERS = [
  { name: "three.js", file: "three", isPeer: true },
  { name: "Babylon.js", file: "babylon", isPeer: true },
  { name: "PlayCanvas", file: "playcanvas", isPeer: true },
  { name: "Rapier", file: "rapier", isPeer: true },
  { name: "recast-navigation", file: "recast", isPeer: true },
];

const COARSE = { name: "coarse", file: "minamo", options: { culling: "coarse" } };
const TENFOLD = { name: "tenfold", file: "minamo", options: { scale: 10 }, isLarger: true };
const lightsWith = (lights) => ({
  name: `lights-${lights}`,
  folder: "lights",
  hasNoPeers: true,
  options: { lights },
  warmUp: 6,
  frames: 3,
  rounds: 7,
  variants: [COARSE],
});

export const WORKLOADS = [
  {
    name: "transforms",
    warmUp: 60,
    frames: 8,
    alternatives: { "three.js": { setUp: "own matrices", options: { writesMatrices: true } } },
    variants: [TENFOLD],
  },
  // PlayCanvas blends rotations along the chord, not the arc, which is quicker and less exact.
  { name: "crowd", warmUp: 20, frames: 5, variants: [TENFOLD], metres: { PlayCanvas: 0.02 } },
  {
    name: "draws",
    warmUp: 400,
    frames: 15,
    alternatives: { "three.js": { setUp: "BatchedMesh", file: "three-batched" } },
    variants: [TENFOLD],
  },
  { name: "scripts", warmUp: 120, frames: 30 },
  { name: "bodies", warmUp: 240, frames: 15, metres: { Rapier: 0.05 } },
  {
    name: "bodies-asleep",
    folder: "bodies",
    options: { isAsleep: true },
    warmUp: 1000,
    frames: 100,
  },
  {
    name: "agents",
    warmUp: 300,
    frames: 20,
    // An agent that heeds only its nearest neighbours costs less.
    alternatives: { "recast-navigation": { setUp: "a range of 1 m", options: { range: 1 } } },
    metres: { "recast-navigation": 3 },
  },
  {
    name: "lights",
    warmUp: 6,
    frames: 3,
    rounds: 7,
    // Fewer cells cost its CPU less and its GPU more.
    alternatives: {
      PlayCanvas: { setUp: "48 cells", options: { cells: 48, maxLightsPerCell: 32 } },
    },
    variants: [COARSE, TENFOLD],
  },
  lightsWith("spots"),
  lightsWith("shapes"),
  {
    name: "water",
    warmUp: 5,
    frames: 1,
    rounds: 35,
    // Each engine also runs with these options, and its figure is what it takes beyond that.
    baseline: { isDry: true },
    // The engines' water is shaded differently. Only Minamo's has glints and refraction.
    levels: 4,
    mustShow: REFLECTED_MARKER,
    variants: [{ name: "caustics", file: "minamo", options: { hasCaustics: true } }],
  },
  // Only when named. They have no peers.
  { name: "allocation", warmUp: 300, frames: 30, isSolo: true },
  { name: "game", warmUp: 1200, frames: 400, isSolo: true },
];

/** A peer with an alternative set-up enters twice, and its faster time counts. */
export function peersOf({ name, folder = name, hasNoPeers, alternatives = {} }) {
  if (hasNoPeers) return [];
  const hasFile = ({ file }) =>
    existsSync(join(import.meta.dir, "workloads", folder, `${file}.ts`));
  return PEERS.filter(hasFile).flatMap((peer) =>
    alternatives[peer.name] ? [peer, { ...peer, ...alternatives[peer.name] }] : [peer],
  );
}
