import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { bundleSite } from "../../engine/tools/dev-server/bundle.ts";
import { launchChromium } from "../support/chromium.ts";
import { EXAMPLE_ASSETS } from "../support/scenes.ts";

setDefaultTimeout(120_000);

let browser = null;
let server = null;
beforeAll(async () => {
  const { files } = await bundleSite(join(import.meta.dir, "pages"), "release");
  const fetch = ({ url }) => {
    const path = new URL(url).pathname.slice(1) || "index.html";
    const file = files.get(path) ?? Bun.file(join(EXAMPLE_ASSETS, path));
    return new Response(file, { headers: { "content-type": file.type } });
  };
  server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser.close(), server.stop(true)]));

async function open(options = {}) {
  const page = await browser.newPage({ viewport: { width: 320, height: 200 }, ...options });
  const ready = page.waitForEvent("console", (message) => message.text().startsWith("ready"));
  await page.goto(server.url.href);
  return Object.assign(page, { greeting: (await ready).text() });
}

async function hush(page) {
  await page.mouse.click(50, 50);
  await page.evaluate(async () => {
    audio.stopMusic(0);
    await new Promise((resolve) => setTimeout(resolve, 500));
    peaks.fill(0);
  });
}

test("of what was asked for before audio unlocked, only the music starts", async () => {
  await using page = await open();
  expect(page.greeting).toBe("ready, locked");
  await page.mouse.click(50, 50);
  await page.waitForFunction(() => peaks[0] > 0.05);
  expect(await page.evaluate(() => audio.history)).toEqual(["calm.wav"]);
});

test("an effect plays after the context was suspended", async () => {
  await using page = await open();
  await hush(page);
  await page.evaluate(() => context.suspend().then(() => void playSound(world, "chime.wav")));
  await page.waitForFunction(() => audio.sounds.length === 0);
  expect(await page.evaluate(() => peaks[0])).toBeGreaterThan(0.1);
});

test("a source on the right is on the right from its first sample", async () => {
  await using page = await open();
  await hush(page);
  await page.evaluate(() => void playSound(world, "chime.wav", { position: [2, 0, 0] }));
  await page.waitForFunction(() => audio.sounds.length === 0);
  const [left, right] = await page.evaluate(() => peaks);
  expect(right).toBeGreaterThan(0.1);
  expect(left).toBeLessThan(1e-4);
});

test("streamed music plays to its end", async () => {
  await using page = await open();
  await hush(page);
  await page.evaluate(() => void audio.playMusic("chime.wav", { stream: true, loop: false }));
  await page.waitForFunction(() => audio.sounds.length === 0);
  expect(await page.evaluate(() => [audio.history.at(-1), world.log.errors])).toEqual([
    "chime.wav",
    [],
  ]);
});

test("a click takes the pointer when the game wants it, and the game can give it back", async () => {
  await using page = await open();
  await page.evaluate(() => Object.assign(input, { wantsPointerLock: true }).pointer);
  await page.mouse.click(50, 50);
  await page.waitForFunction(() => input.isPointerLocked);
  expect(await page.evaluate(() => input.pointer)).toEqual([0.5, 0.5]);
  await page.evaluate(() => Object.assign(input, { wantsPointerLock: false }).pointer);
  await page.waitForFunction(() => !document.pointerLockElement && !input.isPointerLocked);
});

test("two fingers work the touch stick and a button at once", async () => {
  await using page = await open({ hasTouch: true, isMobile: true });
  const session = await page.context().newCDPSession(page);
  const stick = await page.locator(".minamo-stick").boundingBox();
  const button = await page.getByText("Jump").boundingBox();
  const touchPoints = [
    { id: 1, x: stick.x + stick.width - 5, y: stick.y + stick.height / 2 },
    { id: 2, x: button.x + 30, y: button.y + 30 },
  ];
  const values = () =>
    page.evaluate(() => ["TouchStickRight", "TouchA"].map((name) => input.value(name)));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
  await page.waitForFunction(() => input.isDown("TouchA"));
  expect(await values()).toEqual([expect.closeTo(1), 1]);
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForFunction(() => !input.isDown(["TouchA", "TouchStickRight"]));
});

test("a save outlives the page, and one that storage refuses leaves it whole", async () => {
  await using page = await open();
  const saveAs = (value) =>
    page.evaluate((name) => {
      world.spawn(minamo.Name({ value: name }));
      return minamo.saveGame(world, "slot").then(
        () => "saved",
        (error) => error.message,
      );
    }, value);
  expect(await saveAs("first")).toBe("saved");
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      const request = put.apply(this, args);
      request.onsuccess = () => this.transaction.abort();
      return request;
    };
  });
  expect(await saveAs("second")).toContain("which is unchanged");

  await page.reload();
  await page.waitForFunction(() => globalThis.world);
  const found = await page.evaluate(async () => {
    await minamo.loadGame(world, "slot");
    return ["first", "second"].map((name) => minamo.findByName(world, name) > 0);
  });
  expect(found).toEqual([true, false]);
});
