// What Windows and macOS do differently, as far as it can be shown on any system.
import { afterEach, expect, mock, spyOn, test } from "bun:test";
import { readdirSync } from "node:fs";
import * as fs from "node:fs/promises";
import { join } from "node:path";
import { findChromium } from "../../engine/platform/headless/software-adapter.ts";
import { build } from "../../engine/tools/cli/build.ts";
import { runCommand } from "../../engine/tools/cli/command.ts";
import { writeWhole } from "../../engine/tools/write-whole.ts";
import { temporaryFolder } from "../support/scenes.ts";

const { rename } = fs;
afterEach(() => mock.restore());

/** Refuses each rename for which `refusalOf` gives a code, and skips the pauses between tries. */
function refuseRenames(refusalOf) {
  spyOn(Bun, "sleep").mockResolvedValue();
  return spyOn(fs, "rename").mockImplementation(async (from, to) => {
    const code = refusalOf(from, to);
    if (code) throw Object.assign(new Error(code), { code });
    return rename(from, to);
  });
}

test("a file that is in use for a moment is written all the same", async () => {
  using folder = temporaryFolder();
  const refusals = ["EPERM", "EBUSY", "EACCES"];
  refuseRenames(() => refusals.shift());
  await writeWhole(join(folder.path, "a.txt"), "new");
  expect(refusals).toEqual([]);
  expect(await Bun.file(join(folder.path, "a.txt")).text()).toBe("new");
});

test("a file that stays in use is left as it was, and other faults are not tried again", async () => {
  using folder = temporaryFolder();
  const path = join(folder.path, "a.txt");
  await Bun.write(path, "old");
  let code = "EBUSY";
  const renames = refuseRenames(() => code);
  await expect(writeWhole(path, "new")).rejects.toThrow("a.txt: another program has it open");
  code = "ENOSPC";
  renames.mockClear();
  await expect(writeWhole(path, "new")).rejects.toThrow("the disk is full");
  expect(renames).toHaveBeenCalledTimes(1);
  expect([readdirSync(folder.path), await Bun.file(path).text()]).toEqual([["a.txt"], "old"]);
});

test("a build waits for its folder, and keeps the old site if it cannot be replaced", async () => {
  using folder = temporaryFolder();
  const page = () => Bun.file(join(folder.path, "dist/index.html")).text();
  await Bun.write(join(folder.path, "index.html"), "<p>new</p>");
  await Bun.write(join(folder.path, "dist/index.html"), "old");
  spyOn(console, "log").mockReturnValue();
  let refusals = Infinity;
  refuseRenames((from) => /dist\.\d+\.tmp$/.test(from) && refusals-- > 0 && "EPERM");
  await expect(runCommand(build, [folder.path])).rejects.toThrow("another program has it open");
  expect(await page()).toBe("old");
  refusals = 3;
  await runCommand(build, [folder.path]);
  expect(await page()).toContain("new");
  expect(readdirSync(folder.path).sort()).toEqual(["dist", "index.html"]);
});

test.each([
  ["darwin", "HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
  ["win32", "ProgramFiles", "Google/Chrome/Application/chrome.exe"],
  ["win32", "LOCALAPPDATA", "Google/Chrome/Application/chrome.exe"],
  ["win32", "LOCALAPPDATA", "Chromium/Application/chrome.exe"],
  ["win32", "ProgramFiles(x86)", "Microsoft/Edge/Application/msedge.exe"],
])("on %s a browser is found in %s, at %s", async (platform, variable, path) => {
  using folder = temporaryFolder();
  const env = { PATH: folder.path, [variable]: folder.path };
  await Bun.write(join(folder.path, path), "");
  expect(findChromium(platform, env)).toBe(join(folder.path, path));
  expect(findChromium(platform, { ...env, CHROME_PATH: "mine" })).toBe("mine");
  expect(findChromium("linux", env)).toBeUndefined();
});
