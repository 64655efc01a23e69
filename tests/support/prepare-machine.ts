// Makes sure that Chromium, Firefox and their software adapters are there, through apt where that can be done.
import { existsSync } from "node:fs";
import {
  findChromium,
  findSoftwareDriver,
  INSTALL_COMMAND,
} from "../../engine/platform/headless/software-adapter.ts";
import { FIREFOX_ADVICE, FIREFOX_PACKAGES, findFirefox, findLavapipe } from "./find-firefox.ts";

function hasVulkanLoader() {
  const ldconfig = Bun.which("ldconfig") ?? "/sbin/ldconfig";
  if (!existsSync(ldconfig)) return true;
  return Bun.spawnSync([ldconfig, "-p"]).stdout.includes("libvulkan.so.1");
}

function isReady() {
  if (!findChromium()) return false;
  return process.platform !== "linux" || (Boolean(findSoftwareDriver()) && hasVulkanLoader());
}

const hasFirefox = () => findFirefox() && (process.platform !== "linux" || findLavapipe());

function install(...packages) {
  const isRoot = process.getuid?.() === 0;
  if (!Bun.which("apt-get") || (!isRoot && !Bun.which("sudo"))) return;
  const apt = [
    ...(isRoot ? [] : ["sudo", "-n"]),
    "env",
    "DEBIAN_FRONTEND=noninteractive",
    "apt-get",
  ];
  const run = (...args) => Bun.spawnSync([...apt, ...args], { stdout: "ignore" }).success;
  console.error(`Installing ${packages.join(" and ")} through apt…`);
  if (run("update")) run("install", "-y", "--no-install-recommends", ...packages);
}

if (!isReady()) install("chromium", "libvulkan1");
if (!isReady()) {
  const advice = Bun.which("apt-get")
    ? `Run: ${INSTALL_COMMAND}`
    : "Install Chromium or Chrome, and set CHROME_PATH to its executable.";
  console.error(`The tests need Chromium and a WebGPU adapter. ${advice}`);
  process.exit(1);
}

if (!hasFirefox()) install(...FIREFOX_PACKAGES);
// The other tests can still run.
if (!hasFirefox()) console.error(`The Firefox tests will fail. ${FIREFOX_ADVICE}`);
