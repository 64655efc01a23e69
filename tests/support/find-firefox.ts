import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

const DRIVERS = "/usr/share/vulkan/icd.d";
const USUAL_PLACES = [
  "/Applications/Firefox.app/Contents/MacOS/firefox",
  join(process.env.ProgramFiles ?? "C:/Program Files", "Mozilla Firefox/firefox.exe"),
];

export const FIREFOX_PACKAGES = ["firefox-esr", "mesa-vulkan-drivers"];
export const FIREFOX_ADVICE = `Install Firefox and set FIREFOX_PATH, or run: sudo apt-get install -y ${FIREFOX_PACKAGES.join(" ")}`;

/** `FIREFOX_PATH`, a Firefox on the PATH, or one where macOS or Windows keeps it. */
export const findFirefox = () =>
  process.env.FIREFOX_PATH ||
  (Bun.which("firefox-esr") ?? Bun.which("firefox") ?? USUAL_PLACES.find(existsSync));

/** Mesa's software Vulkan driver, which stands in for a GPU on Linux. */
export function findLavapipe() {
  const name = existsSync(DRIVERS) && readdirSync(DRIVERS).find((file) => /^lvp_icd/.test(file));
  return name ? join(DRIVERS, name) : undefined;
}
