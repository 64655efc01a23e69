// bun tests/bench/editor.ts: the editor's script time on a scene of 10,000 entities.
import { launchChromium, openPage } from "../support/chromium.ts";
import { serveProject } from "../support/editor.ts";
import { range } from "../support/scenes.ts";

const ROUNDS = 15;

const entities = range(10_000).map((index) => ({
  id: `box-${index}`,
  parent: index % 10 === 0 ? undefined : `box-${index - (index % 10)}`,
  components: {
    Name: { value: `Box ${index}` },
    Transform: {
      position:
        index % 10
          ? [0, (index % 10) * 1.2, 0]
          : [(index % 320) / 4 - 40, 0, -Math.floor(index / 320) * 3],
    },
    MeshRenderer: { mesh: "box", material: "paint" },
    ...(index % 100 === 9 && { PointLight: { range: 3 } }),
  },
}));
const assets = { box: { type: "boxMesh" }, paint: { type: "Material" } };
await using project = await serveProject({
  "big.scene.json": JSON.stringify({ format: "minamo-scene", version: 1, assets, entities }),
});
await fetch(`${project.url}editor.js`);
await using browser = await launchChromium();
const start = performance.now();
const { page, problems } = await openPage(browser, project.url, {
  viewport: { width: 1000, height: 600 },
});
await page.getByRole("treeitem").first().waitFor();
console.log(`opening: ${(performance.now() - start).toFixed(0)} ms, with the page's own loading`);

const session = await page.context().newCDPSession(page);
await session.send("Performance.enable");
await page.evaluate(() =>
  editor.session.select(
    editor.session.scene.entities.filter((each) => !each.parent).map(({ id }) => id),
  ),
);
await page.evaluate(
  () => (editor.session.expanded.value = new Set(editor.session.selection.value)),
);

/** All of the page's main thread, from the action until its frames are drawn and its draft is stored. */
async function cost(action) {
  const busy = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(
      ({ name }) => name === "TaskDuration",
    ).value;
  const before = await busy();
  await action();
  await Bun.sleep(300);
  await page.waitForFunction(() => editor.activeStage.framesDue === 0, undefined, { polling: 200 });
  return ((await busy()) - before) * 1000;
}

const ACTIONS = {
  "select in the tree": (round) =>
    page.evaluate((at) => document.querySelectorAll("[role=treeitem]")[at].click(), round),
  "pick in the viewport": (round) => page.mouse.click(420 + round * 3, 250),
  "edit a field": (round) =>
    page.evaluate((value) => {
      const input = document.querySelector("[aria-label='Transform position y']");
      input.value = value;
      input.dispatchEvent(new Event("change"));
    }, round + 20),
  duplicate: () => page.keyboard.press("Control+d"),
  undo: () => page.keyboard.press("Control+z"),
};
for (const [name, action] of Object.entries(ACTIONS)) {
  const times = [];
  for (const round of range(ROUNDS)) times.push(await cost(() => action(round)));
  times.sort((a, b) => a - b);
  console.log(
    `${name}: median ${times[ROUNDS >> 1].toFixed(1)} ms, at most ${times.at(-1).toFixed(1)} ms`,
  );
}
if (problems.length > 0) throw new Error(problems.join("\n"));
