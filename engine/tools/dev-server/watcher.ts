import { existsSync, type FSWatcher, watch } from "node:fs";

/** An editor's save is often several events. */
const SETTLE_MILLISECONDS = 40;
const IGNORED = /(^|[\\/])(\.[^\\/]*|dist|node_modules)$|~$|\.(tmp|log|sw.)$/;

/** Watches folders rather than files, since editors replace a file in order to save it. */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onChange: () => void) {}

  add(folder: string, recursive = false): void {
    if (this.watchers.has(folder) || !existsSync(folder)) return;
    const watcher = watch(folder, { recursive }, (_, name) => {
      if (name && IGNORED.test(name)) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onChange, SETTLE_MILLISECONDS);
    });
    watcher.on("error", () => this.watchers.delete(folder));
    this.watchers.set(folder, watcher);
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers.values()) watcher.close();
  }
}
