import { afterAll, expect, test } from "bun:test";
import { launchChromium, pictureWhen } from "../support/chromium.ts";
import { serveProject } from "../support/editor.ts";

const SCENE = "a.scene.json";
const sceneText = (name, more = []) =>
  JSON.stringify({
    format: "minamo-scene",
    version: 1,
    entities: [{ id: "it", components: { Name: { value: name } } }, ...more],
  });

const browser = await launchChromium();
afterAll(() => browser.close());

/** Tabs of one browser window, which share its storage. */
async function openWindow(project) {
  const context = await browser.newContext({ viewport: { width: 860, height: 420 } });
  const errors = [];
  context.on("weberror", (event) => errors.push(event.error().message));
  const take = async (page) => {
    const dialogs = [];
    page.on("dialog", (dialog) => {
      dialogs.push(dialog.type());
      dialog.accept(dialog.defaultValue());
    });
    const button = (name) => page.getByRole("button", { name, exact: true });
    const item = page.getByRole("treeitem").first();
    await item.waitFor();
    return {
      page,
      dialogs,
      button,
      name: () => item.textContent(),
      async enter(label, text) {
        await page.getByLabel(label, { exact: true }).fill(text);
        await page.keyboard.press("Enter");
      },
      async rename(name) {
        await item.click();
        await this.enter("Name", name);
      },
    };
  };
  return {
    async newTab() {
      const page = await context.newPage();
      await page.goto(project.url);
      return take(page);
    },
    /** It starts with a copy of the first one's session storage. */
    async duplicate({ page }) {
      const opening = context.waitForEvent("page");
      await page.evaluate(() => void open(location.href));
      return take(await opening);
    },
    context,
    async [Symbol.asyncDispose]() {
      await context.close();
      expect(errors).toEqual([]);
    },
  };
}

test("work outlives its tab, whatever other tabs do", async () => {
  await using project = await serveProject({ [SCENE]: sceneText("Disk") });
  await using window = await openWindow(project);
  const [first, second] = [await window.newTab(), await window.newTab()];
  await first.rename("First");
  await first.page.close();
  await second.page.reload();
  expect([await second.name(), second.dialogs]).toEqual(["First", []]);

  const copy = await window.duplicate(second);
  await copy.page.getByText(`Another tab has unsaved work in ${SCENE}`).waitFor();
  expect(await copy.name()).toBe("Disk");
  await copy.rename("Copy");
  await copy.page.reload();
  expect([await copy.name(), copy.dialogs]).toEqual(["Copy", ["beforeunload"]]);
  await second.page.getByText(`Another tab has unsaved work in ${SCENE}`).waitFor();
  await copy.page.close();

  await second.page.getByText(`There is another unsaved version of ${SCENE}`).waitFor();
  await second.page.keyboard.press("Control+s");
  await second.page.getByText("Open it from the Unsaved list").waitFor();
  await second.button("Open").click();
  await second.button("Keep both").click();
  await second.page.getByText("Saved your version as a-2.scene.json").waitFor();
  expect([await project.read(SCENE), await project.read("a-2.scene.json")]).toEqual([
    expect.stringContaining("First"),
    expect.stringContaining("Copy"),
  ]);
});

test("a crashed tab's work, an early draft and a new scene are listed, and saved at once", async () => {
  await using project = await serveProject({ [SCENE]: sceneText("Disk") });
  await using window = await openWindow(project);
  const crashing = await window.newTab();
  await crashing.rename("Crashed");
  await crashing.page.evaluate(async (value) => {
    // As the first release stored a draft.
    const opening = indexedDB.open(`minamo-editor-${editor.project.info.value.id}`);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const table = opening.result.transaction("drafts", "readwrite").objectStore("drafts");
    table.put({ value, tag: undefined }, "early.scene.json");
    await editor.session.file.storeDraft();
  }, sceneText("Early"));
  const crashed = crashing.page.waitForEvent("crash");
  (await window.context.newCDPSession(crashing.page)).send("Page.crash").catch(() => {});
  await crashed;

  const { page, button, name } = await window.newTab();
  expect(await name()).toBe("Crashed");
  const picker = page.getByLabel("Scene", { exact: true });
  await picker.selectOption("New scene…");
  await button("Unsaved (3)").click();
  const listed = page.getByRole("list", { name: "Unsaved work" }).getByRole("listitem");
  expect(await listed.allTextContents()).toEqual([
    expect.stringMatching(/^level.scene.json open/),
    expect.stringMatching(/^a.scene.json not open/),
    expect.stringMatching(/^early.scene.json recovered/),
  ]);
  expect(await picker.locator("option").allTextContents()).toContain(`• ${SCENE}`);
  await page.keyboard.press("Control+s");
  await page.getByText(`Saved level.scene.json, ${SCENE} and early.scene.json`).waitFor();
  expect(await page.title()).toStartWith("level");
  expect(await Promise.all([SCENE, "early.scene.json"].map(project.read))).toEqual([
    expect.stringContaining("Crashed"),
    expect.stringContaining("Early"),
  ]);
});

test("with the browser's storage refused, the editor says so and still saves", async () => {
  await using project = await serveProject({ [SCENE]: sceneText("Disk") });
  await using window = await openWindow(project);
  await window.context.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(globalThis, name, { get });
  });
  const tab = await window.newTab();
  await tab.page.getByText("This browser cannot keep unsaved work").waitFor();
  await tab.rename("Mine");
  await tab.page.keyboard.press("Control+s");
  await tab.page.getByText(`Saved ${SCENE}`).waitFor();
  expect(await project.read(SCENE)).toContain("Mine");
});

test("a wrong clip is a problem until it is mended, and the viewport goes on drawing", async () => {
  const components = { Transform: {}, Model: { src: "keeper.glb" }, Animator: { clip: "Wlak" } };
  await using project = await serveProject({
    [SCENE]: sceneText("Disk", [{ id: "hero", components }]),
  });
  await using window = await openWindow(project);
  const { page, enter } = await window.newTab();
  await page.getByRole("tab", { name: "Problems" }).click();
  const problem = page.getByRole("list", { name: "Problems" }).getByRole("listitem");
  expect(await problem.textContent()).toMatch(/^hero The Animator of .* has no clip "Wlak"/);
  await problem.getByRole("button").click();
  const hasOutline = ({ data }) =>
    data.some((red, at) => at % 4 === 0 && red > 200 && data[at + 1] > 130 && data[at + 2] < 70);
  await page.addStyleTag({ content: ".viewport svg, .toasts { display: none }" });
  await pictureWhen(page.locator(".viewport canvas"), hasOutline);
  await enter("Animator clip", "Walk");
  await page.getByText("There are none.").waitFor();
});
