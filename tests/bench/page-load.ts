// Loads one of the pages in `pages` as a visitor would, minified and gzipped.
import { join } from "node:path";
import { browserPlugins, filesOf, MIN_CHUNK_BYTES } from "../../engine/tools/dev-server/bundle.ts";
import { openPage, pictureWhen } from "../support/chromium.ts";
import { countPixels, EXAMPLE_ASSETS } from "../support/scenes.ts";

/** Runs in the page: notes when the first frame that has geometry in it has been drawn. */
function watchFirstFrame() {
  const { drawIndexed } = GPURenderPassEncoder.prototype;
  const { submit } = GPUQueue.prototype;
  let hasDrawn = false;
  GPURenderPassEncoder.prototype.drawIndexed = function (count, ...rest) {
    hasDrawn ||= count > 6;
    drawIndexed.call(this, count, ...rest);
  };
  GPUQueue.prototype.submit = function (commands) {
    submit.call(this, commands);
    if (!hasDrawn) return;
    GPUQueue.prototype.submit = submit;
    // An engine may send a frame in several parts.
    queueMicrotask(() =>
      this.onSubmittedWorkDone().then(() => (globalThis.firstFrame = performance.now())),
    );
  };
}

export async function servePage(name) {
  const entry = join(import.meta.dir, "pages/index.html");
  const source = `<!doctype html><link rel="icon" href="data:,"><body style="margin:0;background:#000">
    <canvas width="320" height="180"></canvas><script type="module" src="./${name}.ts"></script>`;
  const { outputs } = await Bun.build({
    entrypoints: [entry],
    files: { [entry]: source },
    splitting: true,
    minChunkSize: MIN_CHUNK_BYTES,
    minify: true,
    plugins: name.startsWith("minamo") ? browserPlugins(true) : [],
    external: ["node:*"],
  });
  const scripts = new Map();
  let html = "";
  for (const [path, file] of filesOf(outputs)) {
    if (path.endsWith(".html")) html = await file.text();
    else scripts.set(`/${path}`, Bun.gzipSync(await file.arrayBuffer(), { level: 9 }));
  }
  const fetched = new Set();
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch({ url }) {
      const { pathname } = new URL(url);
      if (pathname === "/") return new Response(html, { headers: { "content-type": "text/html" } });
      if (!scripts.has(pathname)) return new Response(Bun.file(join(EXAMPLE_ASSETS, pathname)));
      fetched.add(scripts.get(pathname));
      return new Response(scripts.get(pathname), {
        headers: { "content-type": "text/javascript", "content-encoding": "gzip" },
      });
    },
  });
  const sizeOf = (files) => [...files].reduce((sum, { length }) => sum + length, 0);

  return {
    /** The milliseconds to its first frame, and the gzipped bytes of script that it fetched, and that it might. */
    async visit(browser, network) {
      const { page, problems } = await openPage(browser, "about:blank", {
        viewport: { width: 320, height: 180 },
      });
      await page.addInitScript(watchFirstFrame);
      if (network) {
        const session = await page.context().newCDPSession(page);
        await session.send("Network.enable");
        await session.send("Network.emulateNetworkConditions", network);
      }
      await page.goto(server.url.href);
      const milliseconds = await (
        await page.waitForFunction(() => globalThis.firstFrame, undefined, { polling: 200 })
      ).jsonValue();
      await pictureWhen(
        page,
        (frame) => countPixels(frame, (pixel) => Math.max(...pixel) > 60) > 200,
      );
      await page.close();
      return { milliseconds, bytes: sizeOf(fetched), allBytes: sizeOf(scripts.values()), problems };
    },
    /** The scripts that visits have fetched, or else all that there are, as one text. */
    code: (isFetched) =>
      Array.from(isFetched ? fetched : scripts.values(), (script) =>
        new TextDecoder().decode(Bun.gunzipSync(script)),
      ).join(),
    [Symbol.dispose]: () => server.stop(true),
  };
}
