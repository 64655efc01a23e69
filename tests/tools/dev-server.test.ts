import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { LiveSite } from "../../engine/tools/dev-server/live-site.ts";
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
    ]).toEqual([404, 403, 400]);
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

test("a site follows new and remade folders, ignores other files, and may link to public ones", async () => {
  using folder = temporaryFolder();
  const write = (path, text) => Bun.write(join(folder.path, path), text);
  await write("index.html", '<img src="/logo.png"><script type="module" src="./main.ts"></script>');
  await write("public/logo.png", "png");
  await write("main.ts", 'import "./parts/part.ts";');
  const site = new LiveSite(folder.path);
  const until = async (isDone) => {
    while (!(await isDone())) await Bun.sleep(20);
  };
  const holds = (word) => async () => {
    const script = /[^/"]+\.js/.exec(await site.file("index.html")?.text())?.[0];
    return (await site.file(script)?.text())?.includes(word);
  };
  try {
    await site.rebuild();
    expect(site.errors).toEqual([expect.stringContaining("parts/part.ts")]);
    for (const word of ["apricot", "damson"]) {
      rmSync(join(folder.path, "parts"), { recursive: true, force: true });
      await write("parts/part.ts", "console.log(0)");
      await until(holds("log(0)"));
      await write("parts/part.ts", `console.log("${word}")`);
      await until(holds(word));
    }
    await site.idle;
    const { version } = site;
    await write("notes.md", "hello");
    await site.rebuild();
    expect(site.version).toBe(version);
    expect(await site.file("index.html").text()).toContain('<img src="./logo.png">');
  } finally {
    site.close();
  }
});
