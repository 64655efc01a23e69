import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runMinamo } from "../support/processes.ts";
import { EXAMPLE_ASSETS, temporaryFolder } from "../support/scenes.ts";

test("render fails on an entity's bad value, and writes no picture", async () => {
  using folder = temporaryFolder();
  const [file, out] = ["yard.scene.json", "out.png"].map((name) => join(folder.path, name));
  const Model = { src: join(EXAMPLE_ASSETS, "keeper.glb") };
  const entities = [{ id: "hero", components: { Model, Animator: { clip: "Wlak" } } }];
  await Bun.write(file, JSON.stringify({ format: "minamo-scene", version: 1, entities }));
  const { code, stderr } = await runMinamo(["render", file, "--out", out, "--size", "16x16"]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^[^\n]*The Animator of entity \d+: .* has no clip "Wlak".*\n$/);
  expect(existsSync(out)).toBe(false);
});
