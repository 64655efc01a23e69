import { afterAll, beforeAll, expect, test } from "bun:test";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import { Pose, parseBvh, sampleClip, vec3 } from "minamo";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { createGame } from "../support/created-game.ts";
import { runDevScript } from "../support/processes.ts";
import { countPixels, EXAMPLE_ASSETS, expectNear, ROOT } from "../support/scenes.ts";

const SPIN = `import { defineScript, f32 } from "minamo";
export const Spin = defineScript("Spin", { turns: f32(0), rate: f32(1) }, {
  fixedUpdate(self, delta) { self.turns += self.rate * delta; },
});`;
const PROBE = `import { findById, PointLight, Transform, Water } from "minamo";
import { Spin } from "./spin.ts";
const { world } = await start(game);
const at = (id: string) => findById(world, id);
Object.assign(globalThis, { probe: () => ({
  steps: world.time.stepCount,
  crate: world.get(at("crate"), Transform).position,
  spin: world.get(at("crate"), Spin),
  others: [world.has(at("point-light"), PointLight), world.has(at("plane"), Water)],
}) });`;

let [game, server, browser] = [];
beforeAll(async () => {
  game = await createGame();
  await game.write("src/spin.ts", SPIN);
  await game.replace("src/main.ts", "start(game);", PROBE);
  [server, browser] = await Promise.all([runDevScript(game.cwd), launchChromium()]);
});
afterAll(async () => {
  await browser.close();
  server[Symbol.dispose]();
  game[Symbol.dispose]();
});

async function openEditor() {
  const opened = await openPage(browser, `${server.url}editor`, {
    viewport: { width: 1000, height: 560 },
  });
  const button = (name) => opened.page.getByRole("button", { name, exact: true });
  const downloaded = async (action) => {
    const [download] = await Promise.all([opened.page.waitForEvent("download"), action()]);
    return Bun.file(await download.path()).bytes();
  };
  return { ...opened, button, downloaded };
}

test("a scene is built, saved, reloaded and played, and the game then runs it", async () => {
  const { page, problems, button, downloaded } = await openEditor();
  const field = (label) => page.getByLabel(label, { exact: true }).and(page.locator("input"));
  const names = () => page.getByRole("treeitem").allTextContents();

  const crate = await Bun.file(join(ROOT, "game/public/models/pot.glb")).bytes();
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], "crate.glb"));
      return data;
    },
    [...crate],
  );
  await page.getByRole("region", { name: "Assets" }).dispatchEvent("drop", { dataTransfer });
  await page.getByRole("button", { name: /crate.glb/ }).dragTo(page.getByRole("application"));
  const placed = Number(await field("Transform position x").inputValue());

  await button("Snap").click();
  const { x, y, width, height } = await page.locator("[data-handle=x] .tip").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 60, y + height / 2, { steps: 3 });
  await page.mouse.up();
  const moved = Number(await field("Transform position x").inputValue());
  expect([moved > placed + 0.2, Math.abs(moved % 0.5)]).toEqual([true, 0]);

  await button("Add component").click();
  await button("Spin").click();
  await field("Spin rate").fill("6");
  await page.keyboard.press("Enter");
  for (const name of ["Point light", "Plane"]) {
    await button("Add").click();
    await button(name).click();
  }
  await button("Make this mesh water").click();
  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+v");
  await page.getByRole("treeitem").nth(6).waitFor();
  for (const keys of ["Control+z", "Control+z", "Control+z"]) await page.keyboard.press(keys);
  await page.getByRole("treeitem", { name: "Plane" }).first().waitFor({ state: "detached" });
  for (const keys of ["Control+Shift+z", "Control+y"]) await page.keyboard.press(keys);
  await page.getByRole("treeitem", { name: "Plane" }).waitFor();

  const built = await names();
  expect(built).toEqual(["Ground", "Moon", "Night", "crate", "Point light", "Plane"]);
  await page.reload();
  await page.getByRole("treeitem", { name: "Plane" }).waitFor();
  expect(await page.title()).toStartWith("•");
  await page.keyboard.press("Control+s");
  await page.getByText("Saved field.scene.json").waitFor();
  await page.reload();
  await page.getByRole("treeitem", { name: "crate" }).click();
  expect([await names(), await page.title()]).toEqual([built, expect.stringMatching(/^field/)]);

  await field("Spin rate").fill("12");
  await button("Play").click();
  await button("Pause").click({ timeout: 90_000 });
  const probe = () => page.frames()[1].evaluate(() => probe());
  const before = await probe();
  await button("Step").click();
  const after = await probe();
  expect([after.steps - before.steps, after.spin.rate]).toEqual([1, 12]);
  expect(after.spin.turns - before.spin.turns).toBeCloseTo(0.2, 3);
  await page.locator("iframe").focus();
  await page.keyboard.press("Control+p");
  await button("Play").waitFor();
  expect(await field("Spin turns").inputValue()).toBe("0");

  await page.getByRole("tab", { name: "Render graph" }).click();
  await button("g-buffer: depth").click();
  await page.getByRole("button", { name: "g-buffer: depth", exact: true, pressed: true }).waitFor();
  const still = await decodeImage(
    await downloaded(() => page.getByLabel("Still").selectOption("1920×1080")),
  );
  expect([still.width, still.height, new Set(still.data).size > 50]).toEqual([1920, 1080, true]);
  expect(problems).toEqual([]);
  await page.close();

  const played = await openPage(browser, server.url, { viewport: { width: 160, height: 90 } });
  await played.page.waitForFunction(() => globalThis.probe?.().spin.turns > 0);
  const seen = await played.page.evaluate(() => probe());
  expect([seen.crate[0], seen.spin.rate, seen.others, played.problems]).toEqual([
    moved,
    6,
    [true, true],
    [],
  ]);
  await played.page.close();
});

test("a BVH is retargeted, corrected, kept and exported", async () => {
  const { page, problems, button, downloaded } = await openEditor();
  await page.getByRole("tab", { name: "Animation" }).click();
  await page.getByLabel("Model", { exact: true }).selectOption("keeper.glb");
  await page.getByRole("tab", { name: "Retarget" }).click();
  await page.getByLabel("Import motion").setInputFiles(join(EXAMPLE_ASSETS, "stride.bvh"));
  await page.locator(".bones.source").waitFor();

  await page.getByLabel("target leftHand").selectOption("");
  await page.getByRole("alert").waitFor();
  await button("Guess again").click();
  await page.getByLabel("arms").selectOption("reach");
  const exported = parseBvh(await downloaded(() => button("Export BVH").click()));
  const source = parseBvh(await Bun.file(join(EXAMPLE_ASSETS, "stride.bvh")).bytes());
  expect(exported.clip.duration).toBeCloseTo(source.clip.duration, 2);
  const thigh = async ({ skeleton, clip }, side) => {
    const pose = sampleClip(clip, 0.3, new Pose(skeleton));
    const place = async (bone) => [
      ...pose.position(pose.find(await page.getByLabel(`${side} ${bone}`).inputValue())),
    ];
    return vec3.normalize(vec3.subtract(await place("leftLowerLeg"), await place("leftUpperLeg")));
  };
  expectNear(await thigh(exported, "target"), await thigh(source, "source"), 0.12);

  await button("Keep clip").click();
  await page.getByRole("button", { name: /^stride/, pressed: true }).waitFor();
  const { issues, info } = await validateBytes(
    await downloaded(() => button("Export GLB").click()),
  );
  const original = await validateBytes(await Bun.file(join(EXAMPLE_ASSETS, "keeper.glb")).bytes());
  expect([issues.numErrors, info.animationCount]).toEqual([0, original.info.animationCount + 1]);
  await page.reload();
  await page.getByRole("button", { name: /^stride/ }).waitFor();
  expect(problems).toEqual([]);
});

test("a joint is edited in the inspector, and outlined on request", async () => {
  const components = {
    Collider: { size: [2, 3, 0.2] },
    RigidBody: {},
    HingeJoint: { anchor: [-3, 0, 0], limits: [0, 1] },
    SpringJoint: { otherAnchor: [-5, 3, 0] },
  };
  const scene = { format: "minamo-scene", version: 1, entities: [{ id: "gate", components }] };
  await game.write("public/gate.scene.json", JSON.stringify(scene));
  const { page, problems, button } = await openEditor();
  await page.getByRole("treeitem").first().waitFor();
  await page.evaluate(() => editor.openScene("gate.scene.json"));
  await page.getByRole("treeitem", { name: /gate/ }).click();
  await page
    .getByLabel("HingeJoint anchor x", { exact: true })
    .and(page.locator("input"))
    .waitFor();
  expect(await page.getByLabel(/HingeJoint joined/).count()).toBe(0);
  const greenIn = (picture) => countPixels(picture, ([red, green]) => green > red + 50);
  const before = greenIn(await pictureWhen(page, () => true));
  await button("Joints").click();
  await pictureWhen(page, (picture) => greenIn(picture) > before + 40);
  expect(problems).toEqual([]);
  await page.close();
});
