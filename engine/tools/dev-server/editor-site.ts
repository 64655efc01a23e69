import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { errorIn, messageOf } from "../../ecs/messages.ts";
import { decodeRaster, encodeRaster } from "../texture/image-files.ts";
import { runTextureJob, type TextureJob } from "../texture/jobs.ts";
import type { Raster } from "../texture/raster.ts";
import { browserPlugins, filesOf } from "./bundle.ts";
import { isGameFile } from "./game-modules.ts";
import type { LiveSite } from "./live-site.ts";
import { type ProjectFiles, Refusal, tagOf, UPLOAD_LIMIT } from "./project-files.ts";

const EDITOR = join(import.meta.dir, "../../../editor");

const HEADERS = { "cache-control": "no-store", "x-content-type-options": "nosniff" };

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Minamo editor</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<link rel="stylesheet" href="editor.css"><body><script type="module" src="editor.js"></script>`;

async function readUpload(request: Request): Promise<Uint8Array> {
  const tooLarge = new Refusal(413, `A file may have ${UPLOAD_LIMIT / 2 ** 20} MiB at most.`);
  if (Number(request.headers.get("content-length")) > UPLOAD_LIMIT) throw tooLarge;
  const bytes = await request.bytes();
  if (bytes.length > UPLOAD_LIMIT) throw tooLarge;
  return bytes;
}

/** The editor's page, built with the game's own modules so that it knows their components. */
export class EditorSite {
  private built: { version: string; files: Promise<Map<string, Blob>> } | undefined;

  /** `gamePath` is where the game is served, from the server's root. */
  constructor(
    private readonly game: LiveSite,
    private readonly gamePath: string,
  ) {}

  private get files(): ProjectFiles {
    return this.game.assets;
  }

  private get projectId(): string {
    return Bun.hash(this.game.folder).toString(36);
  }

  async respond(request: Request, path: string): Promise<Response> {
    await this.game.open();
    const meant = new URL(request.url).searchParams.get("project");
    if (meant && meant !== this.projectId) {
      const advice = "Serve this page's project again to save it, or reload to edit the other.";
      throw new Refusal(
        409,
        `The dev server now has another project, ${basename(this.game.folder)}. ${advice}`,
      );
    }
    if (path.startsWith("files/")) return this.file(request, path.slice("files/".length));
    if (path === "texture" && request.method === "POST") return this.texture(await request.json());
    if (path === "project") return Response.json(await this.describe(), { headers: HEADERS });
    if (path === "") {
      const page = {
        "content-type": "text/html",
        "content-security-policy": "frame-ancestors 'none'",
      };
      return new Response(PAGE, { headers: { ...HEADERS, ...page } });
    }
    const file = (await this.bundle()).get(path);
    if (!file) throw new Refusal(404, "Not found");
    return new Response(file, { headers: { ...HEADERS, "content-type": file.type } });
  }

  private async describe(): Promise<object> {
    const { folder, codeVersion, errors } = this.game;
    return {
      id: this.projectId,
      name: basename(folder),
      gamePath: this.gamePath,
      uploadLimit: UPLOAD_LIMIT,
      codeVersion,
      errors,
      files: await this.files.list(),
    };
  }

  private async file(request: Request, path: string): Promise<Response> {
    if (request.method === "PUT") {
      const bytes = await readUpload(request);
      await this.files.write(path, bytes, request.headers.get("if-match") ?? undefined);
      return new Response(null, { status: 204, headers: { etag: tagOf(bytes) } });
    }
    if (request.method !== "GET") throw new Refusal(405, "Files may only be read and written.");
    const bytes = await this.files.read(path);
    if (!bytes) throw new Refusal(404, `${path} was not found.`);
    const headers = { ...HEADERS, etag: tagOf(bytes), "content-type": "application/octet-stream" };
    return new Response(bytes as Uint8Array<ArrayBuffer>, { headers });
  }

  private async texture(job: TextureJob): Promise<Response> {
    const read = async (path: string): Promise<Raster> => {
      const bytes = await this.files.read(path);
      if (!bytes) throw new Refusal(404, `${path} was not found.`);
      return decodeRaster(bytes).catch((error) =>
        Promise.reject(errorIn(`Cannot read ${path}`, error)),
      );
    };
    const png = await encodeRaster(await runTextureJob(job, read), "png");
    return new Response(png as Uint8Array<ArrayBuffer>, {
      headers: { ...HEADERS, "content-type": "image/png" },
    });
  }

  private bundle(): Promise<Map<string, Blob>> {
    const version = this.game.codeVersion;
    if (this.built?.version !== version) {
      // While the game's code is broken, the editor opens without it.
      const files = this.build(this.gameModules()).catch(() => this.build([]));
      this.built = { version, files };
    }
    return this.built.files;
  }

  /** What the page's scripts import of the game. The scripts themselves would start it. */
  private gameModules(): string[] {
    const { entries = [], importers = new Map<string, string[]>() } = this.game.bundle ?? {};
    const scripts = entries.filter((path) => isGameFile(this.game.folder, path));
    return [...importers].flatMap(([path, users]) => {
      const isModule = /\.m?[jt]sx?$/.test(path) && isGameFile(this.game.folder, path);
      const isImported = users.some((user) => scripts.includes(user));
      return isModule && isImported && !scripts.includes(path) && existsSync(path) ? [path] : [];
    });
  }

  private async build(modules: readonly string[]): Promise<Map<string, Blob>> {
    const entry = join(EDITOR, "editor.ts");
    const loaders = modules.map((path) => `() => import(${JSON.stringify(path)})`);
    const source = `import { openEditor } from "./main.tsx"; openEditor([${loaders.join()}]);`;
    const { outputs, logs, success } = await Bun.build({
      entrypoints: [entry],
      files: { [entry]: source },
      target: "browser",
      splitting: true,
      naming: { entry: "[name].[ext]" },
      sourcemap: "linked",
      jsx: { runtime: "automatic", importSource: "preact", development: false },
      plugins: browserPlugins(false),
      throw: false,
    });
    if (!success) throw new Error(`The editor cannot be built: ${logs.map(messageOf).join("\n")}`);
    return filesOf(outputs);
  }
}
