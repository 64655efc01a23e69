import puppeteer from "puppeteer-core";
import { FIREFOX_ADVICE, findFirefox, findLavapipe } from "./find-firefox.ts";

const WEBGPU = {
  "dom.webgpu.enabled": true,
  "gfx.webgpu.ignore-blocklist": true,
  "dom.webgpu.allow-in-parent": true,
};

/** Playwright drives only its own build of Firefox, so this is Puppeteer's. */
export function launchFirefox() {
  const executablePath = findFirefox();
  if (!executablePath) throw new Error(`Firefox was not found. ${FIREFOX_ADVICE}`);
  const driver = findLavapipe();
  return puppeteer.launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: WEBGPU,
    env: { ...process.env, ...(driver && { VK_ICD_FILENAMES: driver }) },
    timeout: 120_000,
  });
}

/** A page, and a list that fills with its errors and warnings. */
export async function openFirefoxPage(
  browser,
  url,
  { viewport = { width: 480, height: 270 }, init } = {},
) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.setViewport(viewport);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (["error", "warn"].includes(message.type())) problems.push(message.text());
  });
  if (init) await page.evaluateOnNewDocument(init);
  await page.goto(url);
  return { page, problems };
}
