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
await session.send("Performance.enable", { timeDomain: "threadTicks" });
await page.evaluate(() =>
  editor.session.select(
    editor.session.scene.entities.filter((each) => !each.parent).map(({ id }) => id),
  ),
);
await page.evaluate(
  () => (editor.session.expanded.value = new Set(editor.session.selection.value)),
);

/**
 * CPU milliseconds from the action until its frames are drawn and its draft is stored: in script,
 * and on the whole main thread, which also lays the page out and paints it.
 */
async function cost(action) {
  const busy = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    const sum = (...names) =>
      metrics
        .filter(({ name }) => names.includes(name))
        .reduce((total, { value }) => total + value * 1000, 0);
    return [sum("ScriptDuration", "DevToolsCommandDuration"), sum("TaskDuration")];
  };
  const before = await busy();
  await action();
  await Bun.sleep(300);
  await page.waitForFunction(() => editor.activeStage.framesDue === 0, undefined, { polling: 400 });
  return (await busy()).map((time, at) => time - before[at]);
}

const ACTIONS = {
  "select in the tree": (round) =>
    page.evaluate((at) => document.querySelectorAll("[role=treeitem]")[at].click(), round),
  "pick in the viewport": (round) => page.mouse.click(300 + round * 25, 200 + (round % 3) * 40),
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
  await cost(() => page.evaluate(() => editor.session.select(["box-20"])));
  for (const round of range(ROUNDS)) times.push(await cost(() => action(round)));
  const [script, thread] = [0, 1].map((at) => times.map((each) => each[at]).sort((a, b) => a - b));
  const text = (list) =>
    `median ${list[ROUNDS >> 1].toFixed(0)} ms, at most ${list.at(-1).toFixed(0)}`;
  console.log(`${name}: script ${text(script)}; main thread ${text(thread)}`);
}
if (problems.length > 0) throw new Error(problems.join("\n"));
