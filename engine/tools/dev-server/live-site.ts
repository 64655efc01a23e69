import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join, resolve, sep } from "node:path";
import { messageOf } from "../../ecs/messages.ts";
import { type Bundle, bundleSite } from "./bundle.ts";
import { bundleSwap, type Sources } from "./bundle-swap.ts";
import { isGameFile, moduleId, realPath } from "./game-modules.ts";
import { ProjectFiles } from "./project-files.ts";
import { listTree, type Tree, Watcher } from "./watcher.ts";

/** How many builds back a page may be and still swap, and for how many it can fetch old chunks. */
const BUILDS_KEPT = 20;

function hashOf(path: string): string {
  try {
    return String(Bun.hash(readFileSync(path)));
  } catch {
    return "missing";
  }
}

/** A game's bundle, rebuilt whenever a source changes. A failed build leaves the last good one. */
export class LiveSite {
  /** Of the messages to its pages. */
  readonly topic = crypto.randomUUID();
  errors: string[] = [];
  /** Of the last good build. It changes with anything that the page would show, and nothing else. */
  version = "";
  /** The same, but for the code alone. */
  codeVersion = "";
  bundle: Bundle | undefined;
  readonly assets: ProjectFiles;
  onRebuilt: () => void = () => {};
  /** Resolves when no build is running. */
  idle: Promise<void> = Promise.resolve();
  /** The folder as the bundler names it. */
  private readonly root: string;
  private opening: Promise<void> | undefined;
  private readonly history = new Map<string, Sources>();
  /** Newest first. A page that has swapped still loads chunks of the build that it began with. */
  private readonly outputs: Map<string, Blob>[] = [];
  private inputFolders: string[] = [];
  private isClosed = false;
  private readonly watcher = new Watcher(() => {
    this.idle = this.idle.then(() =>
      this.rebuild().catch((error) => this.publish(this.version, [messageOf(error)])),
    );
  });

  /** `folder` is as the user named it. The editor keeps its drafts under that name. */
  constructor(readonly folder: string) {
    this.root = realPath(folder);
    this.assets = new ProjectFiles(folder);
  }

  file(path: string): Blob | undefined {
    return this.outputs.find((files) => files.has(path))?.get(path);
  }

  /** Builds it for the first time, unless that has been done. */
  open(): Promise<void> {
    this.opening ??= this.rebuild();
    return this.opening.then(() => this.idle);
  }

  async rebuild(): Promise<void> {
    // Watching first means that nothing saved during the build is missed.
    this.watch();
    const known = [...(this.history.get(this.version)?.keys() ?? [])];
    const before = known.map(hashOf).join();
    const bundle = await bundleSite(this.root, "develop");
    // The hashes below must be those of what was built.
    if (known.map(hashOf).join() !== before) return this.rebuild();
    const inputs = bundle.inputs.filter((input) => !input.includes(`${sep}node_modules${sep}`));
    const folders = new Set(inputs.map(dirname)).difference(new Set(this.inputFolders));
    this.inputFolders.push(...folders);
    if (folders.size > 0) this.watch();
    if (bundle.errors.length > 0) return this.publish(this.version, bundle.errors);

    const sources = new Map(inputs.toSorted().map((path) => [path, hashOf(path)]));
    this.codeVersion = String(Bun.hash(JSON.stringify([...sources])));
    const assets = this.listAssets().files.map((path) => {
      const { size, lastModified } = Bun.file(path);
      return [path, size, lastModified];
    });
    sources.set(join(this.root, "public"), JSON.stringify(assets));
    const version = String(Bun.hash(JSON.stringify([...sources])));
    this.bundle = bundle;
    this.keep(bundle.files);
    this.history.delete(version);
    this.history.set(version, sources);
    if (this.history.size > BUILDS_KEPT) this.history.delete([...this.history.keys()][0]);
    this.publish(version, []);
  }

  /** What takes a page from an earlier version to this one. Empty if it must reload. */
  async swapFrom(version: string): Promise<{ url?: string; changed?: string[] }> {
    const [old, now] = [this.history.get(version), this.history.get(this.version)];
    const swap = old && now && this.bundle && (await bundleSwap(this.root, this.bundle, old, now));
    if (!swap) return {};
    this.keep(swap.files);
    return { url: swap.entry, changed: swap.changed };
  }

  /** The first of a stack's frames that lies in the game's own source, as `file:line`. */
  async sourceOf(frames: readonly string[]): Promise<string> {
    const maps = new Map<string, SourceMap | undefined>();
    for (const frame of frames) {
      const [, name, line, column] = /([^/]+):(\d+):(\d+)$/.exec(frame) ?? [];
      const file = this.file(`${name}.map`);
      if (!maps.has(name)) maps.set(name, file && new SourceMap(await file.json()));
      const entry = maps.get(name)?.findEntry(Number(line) - 1, Number(column) - 1);
      if (!entry || !("originalSource" in entry) || !entry.originalSource) continue;
      const path = resolve(entry.originalSource);
      if (isGameFile(this.root, path))
        return `${moduleId(this.root, path)}:${entry.originalLine + 1}`;
    }
    return "";
  }

  close(): void {
    this.isClosed = true;
    this.watcher.close();
  }

  /** Files that a newer set also has are dropped from the older, so unchanged chunks are held once. */
  private keep(files: Map<string, Blob>): void {
    for (const older of this.outputs) {
      for (const path of files.keys()) older.delete(path);
    }
    this.outputs.unshift(files);
    this.outputs.splice(BUILDS_KEPT * 2);
  }

  private listAssets(): Tree {
    return listTree(join(this.root, "public"), { followsLinks: true });
  }

  private watch(): void {
    if (this.isClosed) return;
    const { folders } = listTree(this.root);
    this.watcher.watch([...folders, ...this.listAssets().folders, ...this.inputFolders]);
  }

  private publish(version: string, errors: string[]): void {
    if (this.isClosed) return;
    if (version === this.version && errors.join() === this.errors.join()) return;
    this.version = version;
    this.errors = errors;
    for (const error of errors) process.stderr.write(`${error}\n`);
    this.onRebuilt();
  }
}
