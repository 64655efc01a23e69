import { chromium } from "playwright-core";
import { findChromium, INSTALL_COMMAND } from "../../engine/platform/headless/software-adapter.ts";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
const SOFTWARE = [
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

export function launchChromium({ hardware = false } = {}) {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error(`Chromium was not found. Set CHROME_PATH, or: ${INSTALL_COMMAND}`);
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
