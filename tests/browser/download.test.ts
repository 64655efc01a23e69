import { expect, test } from "bun:test";
import { servePage } from "../bench/page-load.ts";
import { launchChromium } from "../support/chromium.ts";

test("a lit, animated glTF game runs on under 100 KB of gzipped script", async () => {
  await using browser = await launchChromium();
  using game = await servePage("minamo-game");
  const { bytes, problems } = await game.visit(browser);
  expect(problems).toEqual([]);
  expect(bytes).toBeLessThan(100_000);
});

test("a game with a body fetches no joints, vehicles, ragdolls, water or path finding", async () => {
  await using browser = await launchChromium();
  using game = await servePage("minamo-crate");
  expect((await game.visit(browser)).problems).toEqual([]);
  const marks = ["joinedTo", "mountedAt", "faceUp", '"buoyancy"', "hugsGround", "dtNavMesh"];
  const foundIn = (code) => ["lockMove", ...marks].filter((mark) => code.includes(mark));
  expect(foundIn(game.code(true))).toEqual(["lockMove"]);
  expect(foundIn(game.code(false))).toEqual(["lockMove", ...marks]);
});
