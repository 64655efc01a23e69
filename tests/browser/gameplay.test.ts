import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { launchChromium } from "../support/chromium.ts";
import { EXAMPLE_ASSETS } from "../support/scenes.ts";
import { serveSite } from "../support/serve-site.ts";

setDefaultTimeout(120_000);

let browser = null;
let server = null;
beforeAll(async () => {
  server = await serveSite(join(import.meta.dir, "pages"));
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser.close(), server.stop(true)]));

async function open({ init, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 320, height: 200 }, ...options });
  if (init) await page.addInitScript(init);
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

test("start warns of an option that it does not know", async () => {
  await using page = await open();
  const warning = page.waitForEvent("console", (message) => message.text().includes("ignores"));
  await page.evaluate(async () => {
    const canvas = document.createElement("canvas");
    (await minamo.start(() => {}, { canvas, pixelRatio: 1 })).dispose();
  });
  expect((await warning).text()).toContain('start ignores the unknown option "pixelRatio"');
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

/** Runs in the page, and takes from it what Safari on iOS lacks. */
function actLikeIos() {
  delete Element.prototype.requestPointerLock;
  delete Document.prototype.exitPointerLock;
  delete Document.prototype.pointerLockElement;
  delete Element.prototype.requestFullscreen;
  delete Navigator.prototype.vibrate;
  delete globalThis.requestIdleCallback;
  Object.defineProperty(HTMLMediaElement.prototype, "volume", { get: () => 1, set() {} });
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    this.isAllowed ||= Boolean(globalThis.event?.isTrusted);
    if (this.isAllowed) return play.call(this);
    return Promise.reject(new DOMException("It needs a gesture.", "NotAllowedError"));
  };
}

const loudestOver = (page, milliseconds) =>
  page.evaluate(async (wait) => {
    // What was already on its way to the ear does not count.
    await new Promise((resolve) => setTimeout(resolve, 400));
    peaks.fill(0);
    await new Promise((resolve) => setTimeout(resolve, wait));
    return peaks[0];
  }, milliseconds);

test("on iOS, a game that wants the pointer still gets clicks and drags", async () => {
  await using page = await open({ init: actLikeIos });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.evaluate(() => Object.assign(input, { wantsPointerLock: true }).pointer);
  await page.mouse.move(80, 50);
  await page.mouse.down();
  await page.mouse.move(160, 50);
  await page.waitForFunction(() => input.isDown("MouseLeft") && input.pointer[0] === 0.5);
  const selection = await page.locator("canvas").evaluate(({ style }) => style.webkitUserSelect);
  expect([errors, selection]).toEqual([[], "none"]);
});

test("on iOS, streamed music starts at the next touch, and obeys its bus", async () => {
  await using page = await open({ init: actLikeIos });
  await hush(page);
  await page.evaluate(() => void audio.playMusic("fire.wav", { stream: true, fade: 0 }));
  await page.waitForFunction(() => audio.sounds[0].state === "playing");
  await page.mouse.click(50, 50);
  await page.waitForFunction(() => peaks[0] > 0.05);
  await page.evaluate(() => audio.setVolume("music", 0.01));
  await page.waitForFunction(() => audio.sounds[0].gain === 0.01);
  const quiet = await loudestOver(page, 800);
  expect([quiet > 0, quiet <= 0.01, await page.evaluate(() => world.log.errors)]).toEqual([
    true,
    true,
    [],
  ]);
});

test("a stream from a site without CORS plays, and a missing one is reported", async () => {
  using other = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url }) =>
      url.endsWith("chime.wav")
        ? new Response(Bun.file(join(EXAMPLE_ASSETS, "chime.wav")))
        : new Response("", { status: 404 }),
  });
  await using page = await open();
  await hush(page);
  for (const name of ["chime.wav", "gone.wav"]) {
    const src = other.url + name;
    await page.evaluate((from) => void audio.playMusic(from, { stream: true, loop: false }), src);
    await page.waitForFunction(() => audio.sounds.length === 0);
  }
  expect(await page.evaluate(() => world.log.errors)).toEqual([
    expect.stringContaining("gone.wav: it was not found"),
  ]);
});

/** Runs in the page. Headless Chromium never hides a tab, so this stands in for that. */
function allowHiding() {
  globalThis.setHidden = (value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  };
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    globalThis.stream = this;
    return play.call(this);
  };
  const { start } = AudioBufferSourceNode.prototype;
  globalThis.offsets = [];
  AudioBufferSourceNode.prototype.start = function (when, offset, ...rest) {
    offsets.push(offset);
    start.call(this, when, offset, ...rest);
  };
}

test("sound pauses in a hidden tab, and goes on from where it was", async () => {
  await using page = await open({ init: allowHiding });
  await hush(page);
  const places = () => page.evaluate(() => [context.currentTime, stream.currentTime]);
  await page.evaluate(() => {
    audio.playMusic("calm.wav", { stream: true, fade: 0 });
    playSound(world, "fire.wav", { loop: true, volume: 0 });
  });
  await page.waitForFunction(() => globalThis.stream?.currentTime > 0);
  await page.evaluate(async () => {
    const until = async (isSo) => {
      while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 10));
    };
    globalThis.chime = playSound(world, "chime.wav");
    await until(() => chime.state === "playing");
    const began = context.currentTime;
    await until(() => context.currentTime > began + 0.1);
    setHidden(true);
    offsets.length = 0;
    globalThis.unheard = playSound(world, "chime.wav");
    await until(() => context.state === "suspended");
  });
  const before = await places();
  // Longer than the chime.
  await Bun.sleep(1300);
  expect(await places()).toEqual(before);
  expect(await page.evaluate(() => [chime.state, unheard.state])).toEqual(["playing", "ended"]);

  await page.evaluate(() => setHidden(false));
  await page.waitForFunction(
    (was) => chime.state === "ended" && stream.currentTime > was,
    before[1],
  );
  const after = await page.evaluate(() => [offsets, context.state, audio.sounds.length]);
  expect(after).toEqual([[expect.any(Number)], "running", 2]);
  expect(after[0][0]).toBeGreaterThan(0.1);
});

test("a streamed loop comes round again", async () => {
  await using page = await open({ init: allowHiding });
  await hush(page);
  await page.evaluate(() => void audio.playMusic("chime.wav", { stream: true, fade: 0 }));
  await page.waitForFunction(() => globalThis.stream?.currentTime > 0.5);
  await page.waitForFunction(() => stream.currentTime > 0 && stream.currentTime < 0.5);
  expect(await page.evaluate(() => [stream.paused, audio.sounds.length])).toEqual([false, 1]);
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
