import { dirname, join, sep } from "node:path";
import { messageOf } from "../../ecs/messages.ts";
import { bundleSite } from "./bundle.ts";
import { listTree, Watcher } from "./watcher.ts";

/** A game's bundle, rebuilt whenever a source changes. A failed build leaves the last good one. */
export class LiveSite {
  files = new Map<string, Blob>();
  errors: string[] = [];
  /** Changes with anything that the page would show, and with nothing else. */
  version = "";
  onRebuilt: () => void = () => {};
  /** Resolves when no build is running. */
  idle: Promise<void> = Promise.resolve();
  private inputFolders: string[] = [];
  private isClosed = false;
  private readonly watcher = new Watcher(() => {
    this.idle = this.idle.then(() =>
      this.rebuild().catch((error) => this.publish([messageOf(error)])),
    );
  });

  constructor(readonly folder: string) {}

  async rebuild(): Promise<void> {
    // Watching first means that nothing saved during the build is missed.
    this.watch();
    const { files, inputs, errors } = await bundleSite(this.folder, "develop");
    const folders = new Set(
      inputs.filter((input) => !input.includes(`${sep}node_modules${sep}`)).map(dirname),
    );
    if ([...folders].some((folder) => !this.inputFolders.includes(folder))) {
      this.inputFolders.push(...folders.difference(new Set(this.inputFolders)));
      this.watch();
    }
    if (errors.length === 0) this.files = files;
    await this.publish(errors);
  }

  close(): void {
    this.isClosed = true;
    this.watcher.close();
  }

  private watch(): void {
    if (!this.isClosed)
      this.watcher.watch([...listTree(this.folder).folders, ...this.inputFolders]);
  }

  private async publish(errors: string[]): Promise<void> {
    const assets = listTree(join(this.folder, "public")).files.map((path) => {
      const { size, lastModified } = Bun.file(path);
      return [path, size, lastModified];
    });
    // The other files' names are hashes of their contents.
    const page = await this.files.get("index.html")?.text();
    const version = String(
      Bun.hash(JSON.stringify([page, [...this.files.keys()], assets, errors])),
    );
    if (version === this.version) return;
    this.version = version;
    this.errors = errors;
    for (const error of errors) process.stderr.write(`${error}\n`);
    this.onRebuilt();
  }
}
