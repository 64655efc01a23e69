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
