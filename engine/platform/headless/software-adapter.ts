// SwiftShader, the software Vulkan driver that ships with Chromium, for Linux machines with no GPU.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";

const BROWSER_NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "microsoft-edge-stable",
];
const MAC_BROWSERS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_BROWSERS = [
  "Google/Chrome/Application/chrome.exe",
  "Chromium/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];
const BROWSER_FOLDERS = [
  "/usr/lib/chromium",
  "/usr/lib64/chromium-browser",
  "/opt/google/chrome",
  "/opt/microsoft/msedge",
];
const GPU_DEVICES = ["/dev/dri/renderD128", "/dev/nvidia0", "/dev/dxg"];

export const INSTALL_COMMAND = "sudo apt-get update && sudo apt-get install -y chromium libvulkan1";

/** Where macOS and Windows install a browser, for one user or for all. It is not on their PATH. */
function installedPlaces(platform: string, env: NodeJS.ProcessEnv): string[] {
  const within = (folders: (string | undefined)[], path: string): string[] =>
    folders.flatMap((folder) => (folder ? [join(folder, path)] : []));
  if (platform === "darwin") {
    return MAC_BROWSERS.flatMap((name) =>
      within([env.HOME, "/"], `Applications/${name}.app/Contents/MacOS/${name}`),
    );
  }
  const folders = [env.LOCALAPPDATA, env.ProgramFiles, env["ProgramFiles(x86)"]];
  return platform === "win32" ? WINDOWS_BROWSERS.flatMap((path) => within(folders, path)) : [];
}

/** `CHROME_PATH`, or a Chromium, Chrome or Edge on the PATH or where the system installs it. */
export function findChromium(platform = process.platform, env = process.env): string | undefined {
  return (
    env.CHROME_PATH ||
    BROWSER_NAMES.map((name) => Bun.which(name, { PATH: env.PATH })).find(Boolean) ||
    installedPlaces(platform, env).find((path) => existsSync(path))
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
