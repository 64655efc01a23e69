// SwiftShader, the software Vulkan driver that ships with Chromium, for Linux machines with no GPU.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const BROWSER_FOLDERS = ["/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/google/chrome"];
const GPU_DEVICES = ["/dev/dri/renderD128", "/dev/nvidia0", "/dev/dxg"];

export const INSTALL_COMMAND = "sudo apt-get update && sudo apt-get install -y chromium libvulkan1";

/** `CHROME_PATH`, or a Chromium or Chrome on the PATH. */
export function findChromium(): string | undefined {
  return (
    process.env.CHROME_PATH || BROWSER_NAMES.map((name) => Bun.which(name) ?? "").find(Boolean)
  );
}

export function findSoftwareDriver(): string | undefined {
  if (process.platform !== "linux") return undefined;
  const browser = findChromium();
  const beside = browser && existsSync(browser) ? [dirname(realpathSync(browser))] : [];
  return [...beside, ...BROWSER_FOLDERS]
    .map((folder) => join(folder, "vk_swiftshader_icd.json"))
    .find((path) => existsSync(path));
}

export function mayHaveGpu(): boolean {
  return process.platform !== "linux" || GPU_DEVICES.some((path) => existsSync(path));
}

/** Sets a variable where native code can see it, which `process.env` does not do under Bun. */
export async function setNativeVariable(name: string, value: string): Promise<void> {
  const { dlopen } = await import("bun:ffi");
  const libc = dlopen("libc.so.6", { setenv: { args: ["ptr", "ptr", "i32"], returns: "i32" } });
  libc.symbols.setenv(Buffer.from(`${name}\0`), Buffer.from(`${value}\0`), 1);
  libc.close();
}
