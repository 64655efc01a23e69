import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { pictureWhen } from "../support/chromium.ts";
import { launchFirefox, openFirefoxPage } from "../support/firefox.ts";
import { runDevScript } from "../support/processes.ts";
import { countPixels, ROOT } from "../support/scenes.ts";

setDefaultTimeout(240_000);

let browser = null;
let server = null;
beforeAll(async () => {
  [browser, server] = await Promise.all([launchFirefox(), runDevScript(ROOT)]);
});
afterAll(async () => {
  server[Symbol.dispose]();
  await browser.close();
});

const viewport = { width: 320, height: 240 };
const hide = (page, selectors) =>
  page.addStyleTag({ content: `${selectors} { visibility: hidden }` });
const colorCount = ({ data }) => new Set(new Uint32Array(data.slice().buffer)).size;

test.each(["animation", "many-lights", "water", "particles"])(
  "%s draws in Firefox",
  async (name) => {
    const url = `${server.url}?example=${name}`;
    const { page, problems } = await openFirefoxPage(browser, url, { viewport });
    await page.waitForFunction(() => globalThis.app?.world.time.frameCount > 2);
    await hide(page, "nav, aside, #controls, footer");
    await pictureWhen(page, (picture) => colorCount(picture) > 300);
    expect(problems).toEqual([]);
    await page.close();
  },
);

test("Lantern River plays in Firefox", async () => {
  const { page, problems } = await openFirefoxPage(browser, `${server.url}game`, { viewport });
  await page.waitForSelector("#title", { visible: true });
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.body.textContent.includes("Five villagers"));

  // The labels say how far away each villager is.
  const labels = `[...document.querySelectorAll(".speech")].map((each) => each.textContent).join()`;
  const before = await (await page.waitForFunction(labels)).jsonValue();
  await page.keyboard.down("w");
  await page.waitForFunction(`${labels} !== ${JSON.stringify(before)}`);
  await page.keyboard.up("w");
  await hide(page, "body > :not(canvas)");
  const isLamplit = ([red, , blue]) => red > blue + 30;
  await pictureWhen(page, (picture) => countPixels(picture, isLamplit) > 300);
  expect(problems).toEqual([]);
  await page.close();
});
