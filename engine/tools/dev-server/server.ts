import { join, resolve, sep } from "node:path";
import type { Server } from "bun";
import { LiveSite } from "./live-site.ts";

const FIRST_PORT = 3000;
const PORTS_TO_TRY = 20;
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;
const HEADERS = { "cache-control": "no-store" };

export interface DevServer {
  readonly url: string;
  stop(): Promise<void>;
}

/** Other sites, and names that merely resolve to this machine, may not read the project. */
function isLocal({ headers }: Request): boolean {
  const host = headers.get("host") ?? "";
  const origin = headers.get("origin");
  return LOCAL_HOST.test(host) && (origin === null || origin === `http://${host}`);
}

async function pageResponse(site: LiveSite): Promise<Response> {
  const html = (await site.file("index.html")?.text()) ?? "<!doctype html><body>";
  const script = `<script type="module" src="/.minamo/reload.js?version=${site.version}"></script>`;
  return new Response(html + script, {
    headers: { ...HEADERS, "content-type": "text/html; charset=utf-8" },
  });
}

async function fileResponse(site: LiveSite, path: string): Promise<Response> {
  const built = site.file(path);
  if (built) return new Response(built, { headers: { ...HEADERS, "content-type": built.type } });

  const assets = join(site.folder, "public");
  const asset = resolve(assets, path);
  if (asset.startsWith(assets + sep) && (await Bun.file(asset).exists())) {
    return new Response(Bun.file(asset), { headers: HEADERS });
  }
  if (path === "favicon.ico") return new Response(null, { status: 204 });
  return new Response("Not found", { status: 404 });
}

async function swapResponse(site: LiveSite, query: URLSearchParams): Promise<Response> {
  const isLatest = query.get("to") === site.version && site.errors.length === 0;
  if (!isLatest) return new Response(null, { status: 204, headers: HEADERS });
  return Response.json(await site.swapFrom(query.get("from") ?? ""), { headers: HEADERS });
}

function decodePath(url: string): string | undefined {
  try {
    const path = decodeURIComponent(new URL(url).pathname.slice(1));
    return path.includes("\0") ? undefined : path;
  } catch {
    return undefined;
  }
}

function listen(site: LiveSite, client: Blob, port: number): Server<undefined> {
  const status = (): string => JSON.stringify({ version: site.version, errors: site.errors });
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port,
    development: false,
    reusePort: false,
    async fetch(request, self) {
      if (!isLocal(request)) return new Response("Only this machine may ask.", { status: 403 });
      const path = decodePath(request.url);
      if (path === undefined) return new Response("Bad path", { status: 400 });
      if (path === ".minamo/events" && self.upgrade(request)) return undefined;
      if (path === ".minamo/reload.js")
        return new Response(client, { headers: { "content-type": client.type } });
      await site.idle;
      const { searchParams } = new URL(request.url);
      if (path === ".minamo/swap") return swapResponse(site, searchParams);
      if (path === ".minamo/source")
        return new Response(await site.sourceOf(searchParams.getAll("frame")), {
          headers: HEADERS,
        });
      return path === "" || path === "index.html" ? pageResponse(site) : fileResponse(site, path);
    },
    websocket: {
      open(socket) {
        socket.subscribe("builds");
        socket.send(status());
      },
      message() {},
    },
  });
  site.onRebuilt = () => server.publish("builds", status());
  return server;
}

/** Serves the game in `folder` on loopback. With no `port`, it takes the first free one. */
export async function startDevServer(options: {
  folder: string;
  port?: number;
}): Promise<DevServer> {
  const site = new LiveSite(resolve(options.folder));
  await site.rebuild();
  const { outputs } = await Bun.build({ entrypoints: [join(import.meta.dir, "reload-client.ts")] });

  const first = options.port ?? FIRST_PORT;
  const last = options.port ?? FIRST_PORT + PORTS_TO_TRY;
  for (let port = first; ; port++) {
    try {
      const server = listen(site, outputs[0], port);
      const stop = (): Promise<void> => {
        site.close();
        return server.stop(true);
      };
      return { url: `http://localhost:${server.port}/`, stop };
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      if (isTaken && port < last) continue;
      site.close();
      throw isTaken
        ? new Error(`Port ${port} is in use. Choose another with --port or PORT.`)
        : error;
    }
  }
}
