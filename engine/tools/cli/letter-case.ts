// macOS and Windows find a file whatever the letter case of its path. Most web hosts do not.
import { existsSync } from "node:fs";
import { dirname, join, posix, relative } from "node:path";
import { isWebAddress, normalizePath } from "../../assets/asset-source.ts";
import { listTree } from "../dev-server/watcher.ts";
import { pathsNamedIn } from "./named-paths.ts";

/** macOS also overlooks whether an accent is part of its letter or follows it. */
const folded = (path: string): string => path.normalize("NFC").toLowerCase();

export interface CaseReport {
  readonly errors: string[];
  /** About text that may not be a path at all. */
  readonly warnings: string[];
}

/** Finds paths that match something in `public` but for their case. `sources` are the game's own. */
export async function checkLetterCase(
  folder: string,
  sources: readonly string[],
): Promise<CaseReport> {
  const assets = join(folder, "public");
  const onSite = (file: string): string => relative(assets, file).replaceAll("\\", "/");
  const { files, folders } = listTree(assets, { followsLinks: true });
  const present = new Set([...files.map(onSite), ...folders.map((each) => `${onSite(each)}/`)]);
  const spellings = new Map(Array.from(present, (path) => [folded(path), path]));

  const [errors, warnings] = [new Set<string>(), new Set<string>()];
  for (const file of new Set([...sources, ...files])) {
    const isSource = sources.includes(file);
    const base = isSource ? "" : posix.dirname(onSite(file));
    for (const { text, path, isSure } of await pathsNamedIn(file, base)) {
      const wanted = normalizePath(path).replace(/^\/+/, "");
      const actual = spellings.get(folded(wanted));
      if (!actual || present.has(wanted) || isWebAddress(text)) continue;
      // A page's or a style's link to a file beside it is bundled, and so is not asked for by name.
      if (isSource && /\.(html|css)$/.test(file) && existsSync(join(dirname(file), text))) continue;
      const isAccent = actual.normalize() === wanted.normalize();
      const difference = isAccent ? "how its accents are encoded" : "letter case";
      (isSure ? errors : warnings).add(
        `${relative(folder, file)}: "${text}" differs in ${difference} from public/${actual}, ` +
          "so most web hosts will not find it. Spell them alike.",
      );
    }
  }
  return { errors: [...errors], warnings: [...warnings] };
}
