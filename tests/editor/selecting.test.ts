import { expect, test } from "bun:test";
import { serveProject } from "../support/editor.ts";
import { expectNear } from "../support/scenes.ts";

const assets = {
  sheet: { type: "planeMesh", width: 4, depth: 4 },
  plain: { type: "Material" },
  glass: { type: "Material", alphaMode: "blend", opacity: 0.2 },
  clear: { type: "Material", alphaMode: "blend", opacity: 0 },
};
const sheet = (id, y, material, rotation = [0, 0, 0, 1]) => ({
  id,
  components: {
    Transform: { position: [0, y, 0], rotation },
    MeshRenderer: { mesh: "sheet", material },
  },
});
const floor = sheet("floor", 1, "plain");
const ceiling = sheet("ceiling", 2, "plain", [1, 0, 0, 0]);

test.each([
  ["a floor through the back of a ceiling", [floor, ceiling], "floor", 1],
  ["a floor through what is wholly clear", [floor, sheet("pane", 2, "clear")], "floor", 1],
  ["glass before a floor", [floor, sheet("pane", 2, "glass")], "pane", 2],
  ["the back of a ceiling with nothing behind it", [ceiling], "ceiling", 0],
  ["what is clear with nothing behind it", [sheet("pane", 2, "clear")], "pane", 0],
])("a click from above selects %s", async (_, entities, selected, dropHeight) => {
  const scene = { format: "minamo-scene", version: 1, assets, entities };
  await using project = await serveProject({ "a.scene.json": JSON.stringify(scene) });
  const shown = (await project.openEditor("a.scene.json")).shown.value;
  shown.stage.view.resize(100, 100);
  shown.stage.view.set({ target: [0, 0, 0], distance: 8, yaw: 0, pitch: 1.5 });
  expect(shown.pathAt([50, 50], false)).toBe(selected);
  expect(shown.pathAt([1, 1], false)).toBeUndefined();
  expectNear(shown.pointAt([50, 50]), [0, dropHeight, dropHeight / Math.tan(1.5)], 0.01);
});
