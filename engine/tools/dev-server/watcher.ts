import { existsSync, type FSWatcher, readdirSync, realpathSync, statSync, watch } from "node:fs";
import { dirname, join } from "node:path";

/** An editor's save is often several events. */
const SETTLE_MILLISECONDS = 40;
const IGNORED = /^(\..*|dist|node_modules)$|~$|\.(tmp|log|sw.)$/;

export interface Tree {
  readonly folders: string[];
  readonly files: string[];
}

/** Whether a link leads to a folder, other than one that the link was reached through. */
function leadsOnward(link: string): boolean {
  if (!existsSync(link) || !statSync(link).isDirectory()) return false;
  const target = realpathSync(link);
  for (let above = dirname(link); above !== dirname(above); above = dirname(above)) {
    if (realpathSync(above) === target) return false;
  }
  return true;
}

/** A project's folders and files, without what is hidden, installed or built. */
export function listTree(root: string, { followsLinks = false } = {}): Tree {
  const folders = existsSync(root) ? [root] : [];
  const files: string[] = [];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (IGNORED.test(entry.name)) continue;
        const path = join(folder, entry.name);
        const isFollowed = followsLinks && entry.isSymbolicLink() && leadsOnward(path);
        (entry.isDirectory() || isFollowed ? folders : files).push(path);
      }
    } catch {
      // It has just been deleted, or cannot be read: either way there is nothing in it to watch.
    }
  }
  return { folders, files };
}

/** Watches folders rather than files, since editors replace a file in order to save it. */
export class Watcher {
  private watchers: FSWatcher[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onChange: () => void) {}

  /** Starts afresh, because a watch does not outlive its folder being deleted and made again. */
  watch(folders: Iterable<string>): void {
    for (const watcher of this.watchers) watcher.close();
    this.watchers = [...new Set(folders)].filter(existsSync).map((folder) =>
      watch(folder, (_, name) => {
        if (name && IGNORED.test(name)) return;
        clearTimeout(this.timer);
        this.timer = setTimeout(this.onChange, SETTLE_MILLISECONDS);
      }).on("error", () => {}),
    );
  }

  close(): void {
    clearTimeout(this.timer);
    this.watch([]);
  }
}
