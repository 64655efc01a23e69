import { basename, join, resolve } from "node:path";
import type { Server } from "bun";
import { CANNOT_CONVERT } from "../../assets/asset-source.ts";
import { messageOf } from "../../ecs/messages.ts";
import { causeOf, originalOf } from "../convert/stand-ins.ts";
import { EditorSite } from "./editor-site.ts";
import { LiveSite } from "./live-site.ts";
import { Refusal, UPLOAD_LIMIT } from "./project-files.ts";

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
  // Another site's <img> or <script> sends no Origin. Following its link to a page is harmless.
  const isEmbedded =
    /-site$/.test(headers.get("sec-fetch-site") ?? "") &&
    headers.get("sec-fetch-dest") !== "document";
  return LOCAL_HOST.test(host) && !isEmbedded && (origin === null || origin === `http://${host}`);
}

async function pageResponse(site: LiveSite): Promise<Response> {
  const html = (await site.file("index.html")?.text()) ?? "<!doctype html><body>";
  const script = `<script type="module" src=".minamo/reload.js?version=${site.version}"></script>`;
  return new Response(html + script, {
    headers: { ...HEADERS, "content-type": "text/html; charset=utf-8" },
  });
}

async function convertedResponse({ assets }: LiveSite, path: string): Promise<Response> {
  try {
    return new Response((await assets.convert(path)) as Uint8Array<ArrayBuffer>, {
      headers: HEADERS,
    });
  } catch (error) {
    throw new Refusal(CANNOT_CONVERT, causeOf(error, path));
  }
}

async function fileResponse(site: LiveSite, path: string): Promise<Response> {
  const built = site.file(path);
  if (built) return new Response(built, { headers: { ...HEADERS, "content-type": built.type } });

  const asset = Bun.file(await site.assets.locate(path));
  if (await asset.exists()) return new Response(asset, { headers: HEADERS });
  const original = originalOf(asset.name as string);
  if (original && (await Bun.file(original).exists())) return convertedResponse(site, original);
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

async function siteResponse(
  site: LiveSite,
  path: string,
  query: URLSearchParams,
): Promise<Response> {
  if (path === ".minamo/swap") return swapResponse(site, query);
  if (path === ".minamo/source") {
    return new Response(await site.sourceOf(query.getAll("frame")), { headers: HEADERS });
  }
  return path === "" || path === "index.html" ? pageResponse(site) : fileResponse(site, path);
}

/** By the first part of their paths. The main one's is empty. */
type Sites = ReadonlyMap<string, LiveSite>;

const statusOf = ({ version, errors }: LiveSite): string => JSON.stringify({ version, errors });

function listen(sites: Sites, editor: EditorSite, client: Blob, port: number): Server<LiveSite> {
  const server = Bun.serve<LiveSite>({
    hostname: "127.0.0.1",
    port,
    development: false,
    reusePort: false,
    // A little over the limit, so that a file which is too large gets an answer that says so.
    maxRequestBodySize: UPLOAD_LIMIT * 2,
    idleTimeout: 120,
    error: (error) =>
      new Response(messageOf(error), { status: error instanceof Refusal ? error.status : 500 }),
    async fetch(request, self) {
      if (!isLocal(request)) return new Response("Only this machine may ask.", { status: 403 });
      const whole = decodePath(request.url);
      if (whole === undefined) return new Response("Bad path", { status: 400 });
      const { search, searchParams } = new URL(request.url);
      const [first] = whole.split("/");
      const mount = sites.has(first) || first === "editor" ? first : "";
      if (mount && whole === mount) return Response.redirect(`/${mount}/${search}`);
      const path = whole.slice(mount ? mount.length + 1 : 0);
      if (mount === "editor") return editor.respond(request, path);
      const site = sites.get(mount) as LiveSite;
      await site.open();
      if (path === ".minamo/events" && self.upgrade(request, { data: site })) return undefined;
      if (path === ".minamo/reload.js") {
        return new Response(client, { headers: { "content-type": client.type } });
      }
      return siteResponse(site, path, searchParams);
    },
    websocket: {
      open(socket) {
        socket.subscribe(socket.data.topic);
        socket.send(statusOf(socket.data));
      },
      message() {},
    },
  });
  for (const site of sites.values()) {
    site.onRebuilt = () => server.publish(site.topic, statusOf(site));
  }
  return server;
}

/** Serves the game in `folder` on loopback. With no `port`, it takes the first free one. */
export async function startDevServer(options: {
  folder: string;
  /** A second game, served under its folder's name. It is the one that the editor opens. */
  also?: string;
  port?: number;
}): Promise<DevServer> {
  const site = new LiveSite(resolve(options.folder));
  const sites = new Map([["", site]]);
  if (options.also) sites.set(basename(resolve(options.also)), new LiveSite(resolve(options.also)));
  const [mount, edited] = [...sites].at(-1) as [string, LiveSite];
  const editor = new EditorSite(edited, mount ? `/${encodeURIComponent(mount)}/` : "/");
  const close = (): void => {
    for (const each of sites.values()) each.close();
  };
  await site.open();
  const { outputs } = await Bun.build({ entrypoints: [join(import.meta.dir, "reload-client.ts")] });

  const first = options.port ?? FIRST_PORT;
  const last = options.port ?? FIRST_PORT + PORTS_TO_TRY;
  for (let port = first; ; port++) {
    try {
      const server = listen(sites, editor, outputs[0], port);
      const stop = (): Promise<void> => {
        close();
        return server.stop(true);
      };
      return { url: `http://localhost:${server.port}/`, stop };
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      if (isTaken && port < last) continue;
      close();
      throw isTaken
        ? new Error(`Port ${port} is in use. Choose another with --port or PORT.`)
        : error;
    }
  }
}
