// Names are declared for the whole process, so these games run in processes of their own.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { runBun } from "../support/processes.ts";

async function outcomeOf(name) {
  const { stdout, stderr } = await runBun([join(import.meta.dir, "shared-names/run.ts"), name]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("a game's Water and the engine's live on one entity, and both come back from files", async () => {
  const { written, fromScene, fromSave, listed } = await outcomeOf("both");
  expect(written).toMatchObject({ Water: { litres: 3 }, "minamo:Water": { depth: 7 } });
  expect(fromScene).toEqual({ litres: 3, depth: 7 });
  expect(fromSave).toEqual({ litres: 3, depth: 7, ownGravity: "low", gravity: [0, -2, 0] });
  expect(listed).toEqual(["Water", "minamo:Water"]);
});

test("a short name is the game's, unless the fields or addComponent say that it is the engine's", async () => {
  expect(await outcomeOf("older")).toEqual({
    bare: "game",
    ownFields: "game",
    engineFields: "engine",
    inFull: "engine",
    claimed: "engine",
    inTheEditor: ["minamo:Water"],
  });
});

test("a model's camera, light and glass stay the engine's beside a game's of those names", async () => {
  expect(await outcomeOf("model")).toEqual({
    cameras: [0, 1],
    lights: [0, 1],
    layers: [["minamo:Glass"], ["Glass"]],
  });
});
