import { expect, test } from "bun:test";
import { join } from "node:path";
import { startDevServer } from "../../engine/tools/dev-server/server.ts";
import { temporaryFolder } from "../support/scenes.ts";

test("the server gives the public folder to this machine's pages, and nothing else", async () => {
  using folder = temporaryFolder();
  await Bun.write(
    join(folder.path, "index.html"),
    '<script type="module" src="./main.ts"></script>',
  );
  await Bun.write(join(folder.path, "main.ts"), "console.log(1)");
  await Bun.write(join(folder.path, "public/big tree.glb"), "tree");
  await Bun.write(join(folder.path, "notes.txt"), "private");
  const server = await startDevServer({ folder: folder.path, port: 0 });
  const status = async (path, headers) => (await fetch(server.url + path, { headers })).status;
  try {
    expect(await (await fetch(`${server.url}big%20tree.glb`)).text()).toBe("tree");
    expect([
      await status("notes.txt"),
      await status("..%2Fnotes.txt"),
      await status("%zz"),
    ]).toEqual([404, 404, 400]);
    expect(await status("", { origin: "http://elsewhere.test" })).toBe(403);
    expect(await status("", { host: "elsewhere.test" })).toBe(403);
    const port = Number(new URL(server.url).port);
    await expect(startDevServer({ folder: folder.path, port })).rejects.toThrow(
      `Port ${port} is in use`,
    );
  } finally {
    await server.stop();
  }
});
