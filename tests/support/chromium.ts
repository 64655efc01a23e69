import { chromium } from "playwright-core";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import { findChromium, INSTALL_COMMAND } from "../../engine/platform/headless/software-adapter.ts";
import { Frame } from "../../engine/tools/testing/frame.ts";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
const SOFTWARE = [
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

export function launchChromium({ hardware = false } = {}) {
  const executablePath = findChromium();
  if (!executablePath) {
    const advice = process.platform === "linux" ? `run: ${INSTALL_COMMAND}` : "install Chrome.";
    throw new Error(`No Chromium, Chrome or Edge was found. Set CHROME_PATH, or ${advice}`);
  }
  const adapter = hardware ? ["--enable-gpu"] : SOFTWARE;
  return chromium.launch({
    executablePath,
    args: ["--enable-unsafe-webgpu", ...adapter, ...QUIET],
  });
}

/** A page, and a list that fills with its errors, warnings and failed requests. */
export async function openPage(
  browser,
  url,
  { viewport = { width: 480, height: 270 }, init } = {},
) {
  const page = await browser.newPage({ viewport });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) problems.push(message.text());
  });
  if (init) await page.addInitScript(init);
  await page.goto(url);
  return { page, problems };
}

/** Screenshots the page, or a part of it, until `isReady` accepts the picture. */
export async function pictureWhen(target, isReady) {
  for (let attempt = 0; attempt < 60; attempt++) {
    const picture = new Frame(await decodeImage(await target.screenshot({ timeout: 90_000 })));
    if (isReady(picture)) return picture;
    await Bun.sleep(200);
  }
  throw new Error("The page never showed the expected picture.");
}
