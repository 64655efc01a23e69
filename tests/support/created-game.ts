import { expect } from "bun:test";
import { join } from "node:path";
import { runBun } from "./processes.ts";
import { ROOT, temporaryFolder } from "./scenes.ts";

/** A game from `bun create`, outside the checkout. `from` is a folder in which Minamo is installed. */
export async function createGame(from = ROOT) {
  const folder = temporaryFolder();
  const cwd = join(folder.path, "My Game");
  const { code, stderr } = await runBun(["create", "minamo", cwd], { cwd: from });
  expect(code, stderr).toBe(0);
  return {
    cwd,
    write: (path, text) => Bun.write(join(cwd, path), text),
    async replace(path, old, replacement) {
      const text = await Bun.file(join(cwd, path)).text();
      expect(text).toContain(old);
      await Bun.write(join(cwd, path), text.replace(old, replacement));
    },
    async run(...args) {
      const result = await runBun(args, { cwd });
      expect(result.code, result.stdout + result.stderr).toBe(0);
      return result;
    },
    [Symbol.dispose]: folder[Symbol.dispose],
  };
}

/** Serves a folder under a sub-path, as a web host would. */
export function serveFolder(folder) {
  const requested = new Set();
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      const [, path] = /^\/games\/mine\/(.*)/.exec(new URL(request.url).pathname) ?? [];
      if (path === undefined) return new Response("Not found", { status: 404 });
      requested.add(path);
      return new Response(Bun.file(join(folder, decodeURIComponent(path) || "index.html")));
    },
  });
  return { url: `${server.url}games/mine/`, requested, [Symbol.dispose]: () => server.stop(true) };
}
