import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { launchChromium, openPage } from "../support/chromium.ts";
import { serveSite } from "../support/serve-site.ts";

setDefaultTimeout(240_000);

let browser = null;
let server = null;
beforeAll(async () => {
  server = await serveSite(join(import.meta.dir, "first-person-page"));
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser.close(), server.stop(true)]));

const viewport = { width: 200, height: 200 };
const until = (page, condition) => page.waitForFunction(condition, null, { timeout: 90_000 });

test("a player looks with a locked mouse, ducks, swims, climbs out and is thrown back", async () => {
  const { page, problems } = await openPage(browser, server.url.href, { viewport });
  await until(page, () => globalThis.input?.wantsPointerLock);
  await page.mouse.click(100, 100);
  await until(page, () => input.isPointerLocked);
  await page.mouse.move(180, 60);
  await until(page, () => state().yaw !== 0);
  const { yaw, pitch } = await page.evaluate(() => state());
  expect([yaw, pitch]).toEqual([expect.closeTo(-80 * 0.0025), expect.closeTo(0.12 - 40 * 0.0025)]);

  await page.evaluate(() => [place(-2.6, 0, 8.3), look({ yaw: 0, pitch: 0 })]);
  await page.keyboard.down("KeyC");
  await page.keyboard.down("KeyW");
  await until(page, () => state().eye[2] < 7.4);
  await page.keyboard.up("KeyW");
  await page.keyboard.up("KeyC");
  await until(page, () => !state().crouch);
  const { crouching, eye } = await page.evaluate(() => state());
  expect([crouching, eye[1] < 1.1]).toEqual([true, true]);

  await page.evaluate(() => place(2, 0, -1));
  await until(page, () => state().swimming);
  await page.keyboard.down("KeyW");
  await until(page, () => state().grounded && !state().swimming && state().eye[1] > 1.6);

  await page.evaluate(() => place(2.6, 0, 8.2));
  await until(page, () => state().eye[2] > 10);
  expect(problems).toEqual([]);
  await page.close();
});

test("one finger walks while another looks round", async () => {
  const page = await browser.newPage({
    viewport: { width: 360, height: 240 },
    hasTouch: true,
    isMobile: true,
  });
  await page.goto(server.url.href);
  await until(page, () => globalThis.input?.wantsPointerLock);
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const stick = await page.locator(".minamo-stick").boundingBox();
  const thumb = { id: 1, x: stick.x + stick.width / 2, y: stick.y + 5 };
  await touch("touchStart", thumb, { id: 2, x: 200, y: 40 });
  await touch("touchMove", thumb, { id: 2, x: 280, y: 40 });
  await until(page, () => state().yaw < 0 && state().move[0] > 0);
  const { yaw, move } = await page.evaluate(() => state());
  expect(yaw).toBeCloseTo(-80 * 0.006, 2);
  expect(Math.atan2(-move[0], -move[2])).toBeCloseTo(yaw, 2);
  await page.close();
});
