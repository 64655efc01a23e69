import { expect, test } from "bun:test";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { Assets, getWorldPosition, loadScene, MeshRenderer, Random, serializeScene } from "minamo";
import { formatScene } from "minamo/editing";
import { CATALOG } from "../../editor/scene/catalog.ts";
import { setAsset } from "../../editor/scene/edits.ts";
import { movementOf } from "../../editor/viewport/gizmo-drag.ts";
import { Sight } from "../../editor/viewport/view-camera.ts";
import { serveProject } from "../support/editor.ts";
import { emptyGame, expectNear, ROOT, range } from "../support/scenes.ts";

const RECIPES = Object.values(CATALOG).flat();
const recipe = (name) => RECIPES.find((each) => each.name === name);

function randomEdits(session, random) {
  const pick = (list) => list[Math.floor(random.range(0, list.length))];
  const anyId = () => pick(session.scene.entities)?.id;
  const point = () => range(3).map(() => Math.round(random.range(-9, 9)));
  const selected = () => session.selection.value;
  const anyAsset = () =>
    pick(Object.entries(session.scene.assets ?? {}).filter(([, { type }]) => type === "Material"));
  const edits = [
    () => session.add(pick(RECIPES), point()),
    () => session.place("keeper.glb", point()),
    () => session.deleteSelection(),
    () => session.duplicate(),
    () => session.copy() && session.paste(session.copy()),
    () => session.reparent(selected(), pick([anyId(), anyId(), undefined])),
    () => session.setFields(selected(), "Transform", () => ({ position: point() })),
    () => session.setFields(selected(), "PointLight", () => ({ range: pick([2, 10]) })),
    () => session.setFields(selected(), "TwoBoneIk", () => ({ pole: anyId() })),
    () => session.removeComponent(selected(), pick(["PointLight", "MeshRenderer", "Model"])),
    () => session.selectedRoots[0] && session.makePrefab(session.selectedRoots[0], "part"),
    () => session.file.history.undo(),
    () => session.file.history.redo(),
    () => {
      const [id, entry] = anyAsset() ?? [];
      if (id) session.edit(setAsset(session.scene, id, { ...entry, metallic: pick([0.25, 1]) }));
    },
  ];
  return async () => {
    const id = anyId();
    if (id)
      session.select([...new Set([anyId(), pick([id, id, ...session.mirror.partsUnder(id)])])]);
    try {
      await pick(edits)();
    } catch (error) {
      expect(error.message).toMatch(/cannot go under itself|would not be in the prefab/);
    }
    await session.settled;
  };
}

/** By id, as the engine writes them. Assets are compared by what they hold, not by name. */
function contentsOf(world, ids) {
  const { entities, assets } = JSON.parse(serializeScene(world));
  const spelled = (key, value) =>
    ["mesh", "material"].includes(key) && value ? assets[value] : value;
  return ids.map((id) =>
    JSON.parse(
      JSON.stringify(
        entities.find((each) => each.id === id),
        spelled,
      ),
    ),
  );
}

test.each(range(12))(
  "seed %d: the world follows any edits, and undoing them gives the file back",
  async (seed) => {
    await using project = await serveProject();
    const original = await project.read("field.scene.json");
    const { session, shown, notices } = await project.openEditor();
    const edit = randomEdits(session, new Random(seed + 1));
    for (let count = 0; count < 60; count++) await edit();
    expect([...session.mirror.problems, ...notices.shown.value]).toEqual([]);

    const edited = formatScene(session.scene);
    expect(edited).not.toBe(original);
    using game = await emptyGame({ assets: project.pathOf("") });
    game.world.resource(Assets).provide("edited.scene.json", new Blob([edited]));
    await loadScene(game.world, "edited.scene.json");
    shown.value.outline([]);
    for (const app of [game.app, shown.value.stage.app]) app.update(0);
    const ids = session.scene.entities.map(({ id }) => id);
    expect(contentsOf(session.mirror.world, ids)).toEqual(contentsOf(game.world, ids));

    await session.file.save();
    while (session.file.history.canUndo) session.file.history.undo();
    expect(formatScene(session.scene)).toBe(original);
    await session.file.save();
    expect(await project.read("field.scene.json")).toBe(original);
  },
);

test("opening and saving the sample game's level changes no byte", async () => {
  await import("../../game/src/game.ts");
  await using project = await serveProject();
  cpSync(join(ROOT, "game/public"), project.pathOf(""), { recursive: true });
  const original = await project.read("town.scene.json");
  const editor = await project.openEditor("town.scene.json");
  expect([...editor.session.mirror.problems, ...editor.session.mirror.reports]).toEqual([]);
  expect(formatScene(editor.session.scene)).toBe(original);
  await editor.session.file.save({ overwrite: true });
  expect(await project.read("town.scene.json")).toBe(original);
});

test("reparenting keeps an entity where it is, and copies keep their own links", async () => {
  await using project = await serveProject();
  const { session } = await project.openEditor();
  session.add(recipe("Box"), [3, 0, 1]);
  await session.settled;
  session.reparent(["box"], "moon");
  session.setFields(["moon"], "TwoBoneIk", () => ({ pole: "box", rig: "ground" }));
  await session.settled;
  expectNear(
    getWorldPosition(session.mirror.world, session.mirror.entityOf("box")),
    [3, 0.5, 1],
    1e-3,
  );

  session.select(["moon"]);
  session.duplicate();
  const [moon, box] = session.scene.entities.slice(-2);
  expect(moon.components.TwoBoneIk).toEqual({ pole: "box-2", rig: "ground" });
  expect([moon.id, box.parent]).toEqual(["moon-2", "moon-2"]);
});

test("a paste into another scene brings its assets, and replaces none of that scene's", async () => {
  const other = {
    format: "minamo-scene",
    version: 1,
    assets: { earth: { type: "Material", color: "#ff0000" } },
    entities: [],
  };
  await using project = await serveProject({ "other.scene.json": JSON.stringify(other) });
  const editor = await project.openEditor();
  editor.session.select(["ground"]);
  const text = editor.session.copy();
  await editor.openScene("other.scene.json");
  const { session } = editor;
  await session.paste(text);
  await session.settled;
  expect(session.scene.assets.earth).toEqual(other.assets.earth);
  const { material } = session.mirror.world.get(session.mirror.entityOf("ground"), MeshRenderer);
  expect(material.values.roughness).toBeCloseTo(0.55);
});

test("a faulty entity is reported and kept, and the rest of the scene opens", async () => {
  const entities = [
    { id: "good", components: { PointLight: {} } },
    { id: "bad", components: { PointLight: { range: "far" }, Mystery: { a: 1 } } },
  ];
  await using project = await serveProject({
    "a.scene.json": JSON.stringify({ format: "minamo-scene", version: 1, entities }),
  });
  const { session } = await project.openEditor("a.scene.json");
  expect(session.mirror.problems).toEqual([
    { path: "bad", message: expect.stringContaining("PointLight.range: must be a number") },
  ]);
  expect(session.mirror.componentsOf("good").PointLight.range).toBe(10);
  session.setFields(["bad"], "PointLight", () => ({ range: 3 }));
  await session.settled;
  expect(session.mirror.problems).toEqual([]);
  expect(session.scene.entities[1].components.Mystery).toEqual({ a: 1 });
});

test("a gizmo's handle follows the pointer, and snaps", () => {
  const sight = new Sight({ target: [1, 0, 2], yaw: 0.7, pitch: 0.5, distance: 8 }, 800, 600);
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const drag = (tool, held, from, to, snaps = false) =>
    movementOf(
      { tool, sight, origin: [1, 0, 2], axes, held, start: sight.project(from) },
      sight.project(to),
      snaps,
    );
  expectNear(drag("move", [0], [1.5, 0, 2], [2.8, 0, 2]).translation, [1.3, 0, 0], 1e-4);
  expectNear(drag("move", [0], [1.5, 0, 2], [2.8, 0, 2], true).translation, [1.5, 0, 0], 1e-4);
  expectNear(drag("move", [2, 0], [1.2, 0, 2.2], [0, 0, 3]).translation, [-1.2, 0, 0.8], 1e-4);
  expectNear(
    drag("rotate", [1], [2, 0, 2], [1.05, 0, 1], true).rotation,
    [0, Math.SQRT1_2, 0, Math.SQRT1_2],
    1e-6,
  );
  expectNear(drag("scale", [1], [1, 0.1, 2], [1, 0.2, 2], true).scale, [1, 2, 1], 1e-6);
});
