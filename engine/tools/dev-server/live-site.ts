import { dirname, join, sep } from "node:path";
import { messageOf } from "../../ecs/messages.ts";
import { bundleSite } from "./bundle.ts";
import { Watcher } from "./watcher.ts";

/** A game's bundle, rebuilt whenever a source changes. A failed build leaves the last good one. */
export class LiveSite {
  files = new Map<string, Blob>();
  errors: string[] = [];
  version = "";
  onRebuilt: () => void = () => {};
  /** Resolves when no build is running. */
  idle: Promise<void> = Promise.resolve();
  private readonly watcher = new Watcher(() => {
    this.idle = this.idle.then(() =>
      this.rebuild().catch((error) => this.publish([messageOf(error)])),
    );
  });

  constructor(readonly folder: string) {}

  async rebuild(): Promise<void> {
    const { files, inputs, errors } = await bundleSite(this.folder, "develop");
    if (errors.length === 0) this.files = files;
    this.watcher.add(join(this.folder, "public"), true);
    for (const input of inputs) {
      if (!input.includes(`${sep}node_modules${sep}`)) this.watcher.add(dirname(input));
    }
    this.publish(errors);
  }

  close(): void {
    this.watcher.close();
  }

  private publish(errors: string[]): void {
    this.errors = errors;
    this.version = crypto.randomUUID();
    for (const error of errors) process.stderr.write(`${error}\n`);
    this.onRebuilt();
  }
}
