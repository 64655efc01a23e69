import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { runBun, runDevScript } from "../support/processes.ts";
import { countPixels, temporaryFolder } from "../support/scenes.ts";

setDefaultTimeout(120_000);

const folder = temporaryFolder();
const cwd = join(folder.path, "My Game");
let browser = null;

beforeAll(async () => {
  const { code, stderr } = await runBun(["create", "minamo", cwd]);
  expect(code, stderr).toBe(0);
  browser = await launchChromium();
});
afterAll(async () => {
  await browser.close();
  folder[Symbol.dispose]();
});

const showsEmbers = (picture) => countPixels(picture, ([red, , blue]) => red > blue + 50) > 2000;
const viewport = { width: 320, height: 200 };

async function edit(path, change) {
  const file = Bun.file(join(cwd, path));
  await Bun.write(file, change(await file.text()));
}

test("it passes its tests and its type check, and renders headless", async () => {
  for (const args of [
    ["test"],
    ["run", "typecheck"],
    ["x", "minamo", "render", "src/game.ts", "--out", "a.png"],
  ]) {
    const { code, stdout, stderr } = await runBun(args, { cwd });
    expect(code, stdout + stderr).toBe(0);
  }
});

test("creating over it is refused", async () => {
  const { code, stderr } = await runBun(["create", "minamo", cwd]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("is not empty")]);
});

test("its build plays under a sub-path", async () => {
  expect((await runBun(["run", "build"], { cwd })).code).toBe(0);
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      const [, path] = /^\/games\/embers\/(.*)/.exec(new URL(request.url).pathname) ?? [];
      if (path === undefined) return new Response("Not found", { status: 404 });
      return new Response(Bun.file(join(cwd, "dist", path || "index.html")));
    },
  });
  const { page, problems } = await openPage(browser, `${server.url}games/embers/`, { viewport });
  await pictureWhen(page, showsEmbers);
  await page.keyboard.down("KeyW");
  await page.keyboard.down("KeyD");
  await page.getByText(/Embers: [1-9]/).waitFor({ timeout: 90_000 });
  expect(problems).toEqual([]);
  await page.close();
});

test("bun dev runs it, and reloads TypeScript and WGSL as they are saved", async () => {
  const shader = "@fragment fn fragmentMain() -> @location(0) vec4f { return vec4f(1, 0, 0, 1); }";
  await Bun.write(join(cwd, "src/effects/fill.wgsl"), shader);
  using server = await runDevScript(cwd);
  const { page, problems } = await openPage(browser, server.url, { viewport });
  await pictureWhen(page, showsEmbers);
  const editAndReload = (path, change) =>
    Promise.all([page.waitForEvent("load"), edit(path, change)]);
  const centreIs = (color) => (picture) => Bun.deepEquals(picture.pixel(160, 150), color);

  await editAndReload(
    "src/main.ts",
    (text) => `${text}
    import { definePass, defineShader, Output, shaderModules } from "minamo";
    import source from "./effects/fill.wgsl" with { type: "text" };
    const fill = defineShader({ name: "fill.wgsl", source, include: [shaderModules.fullscreen] });
    app.addPass(definePass({
      name: "fill", stage: "display", writes: [Output],
      run: (pass) => pass.drawFullscreen(fill, { target: Output }),
    }));`,
  );
  await pictureWhen(page, centreIs([255, 0, 0]));
  await editAndReload("src/effects/fill.wgsl", (text) => text.replace("1, 0, 0", "0, 0, 1"));
  await pictureWhen(page, centreIs([0, 0, 255]));

  await edit("src/player.ts", (text) => `const = 1;\n${text}`);
  expect(await page.getByRole("alert").textContent()).toContain("player.ts:1:");
  await editAndReload("src/player.ts", (text) => text.replace("const = 1;\n", ""));
  await pictureWhen(page, centreIs([0, 0, 255]));
  expect(problems).toEqual([]);
  await page.close();
});
