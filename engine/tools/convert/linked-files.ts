// Finds the files that a model names, as they really lie on disk.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { MOST_BYTES } from "./convert-model.ts";

const DEEPEST = 3;
const MOST_LISTED = 20_000;
/** Names that are not Unicode were read as Windows-1252, but may have been in one of these. */
const CODE_PAGES = ["windows-1251", "windows-1250", "shift_jis", "gbk", "euc-kr", "big5"];
const IMAGE = /\.(png|jpe?g|tga|bmp|webp|gif|tiff?|dds|psd)$/;
const WESTERN = new TextDecoder("windows-1252").decode(
  Uint8Array.from({ length: 256 }, (_, byte) => byte),
);

const folded = (path: string): string => path.normalize("NFC").toLowerCase().replaceAll("\\", "/");

function spellingsOf(name: string): string[] {
  const bytes = Array.from(name, (letter) => WESTERN.indexOf(letter));
  const isLegacy = !bytes.includes(-1) && bytes.some((byte) => byte > 127);
  const decoded = CODE_PAGES.flatMap((page) =>
    isLegacy ? new TextDecoder(page as "utf-8").decode(Uint8Array.from(bytes)) : [],
  );
  try {
    return [name, decodeURIComponent(name), ...decoded];
  } catch {
    return [name, ...decoded];
  }
}

/** How many of their last parts two paths share. */
function sharedEnd(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split("/").reverse());
  const differs = first.findIndex((part, at) => part !== second[at]);
  return differs < 0 ? first.length : differs;
}

export class LinkedFiles {
  private readonly folder: string;
  private listed: string[] | undefined;

  constructor(
    model: string,
    private readonly within?: string,
  ) {
    this.folder = dirname(resolve(model));
  }

  /** Those beside the model whose names match. */
  beside(pattern: RegExp): string[] {
    const names = readdirSync(this.folder).filter((name) => pattern.test(name));
    return names.sort().filter((name) => this.isUsable(join(this.folder, name)));
  }

  read(name: string): Uint8Array | undefined {
    const path = this.find(name);
    return path === undefined ? undefined : readFileSync(path);
  }

  /** Despite backslashes, letter case, another machine's folders, or an image's changed format. */
  find(name: string): string | undefined {
    const bare = name
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .replace(/^file:\/*/i, "/");
    const spellings = spellingsOf(bare).map((each) => each.replaceAll("\\", "/"));
    // A path to another host is never tried, as Windows would connect to it.
    const local = spellings.filter((each) => !each.startsWith("//"));
    const exact = local
      .map((each) => resolve(this.folder, each))
      .find((path) => this.isUsable(path));
    if (exact) return exact;

    this.listed ??= this.list();
    const asItIs = (path: string): string => path;
    const anyFormat = (path: string): string => path.replace(IMAGE, ".image");
    // Doom 3 names a material, whose colour is in a file that ends in "_d".
    const asMaterial = (path: string): string => anyFormat(path).replace(/(_d)?\.image$/, "");
    for (const loosen of [asItIs, anyFormat, asMaterial]) {
      const wanted = spellings.map((each) => loosen(folded(each)));
      const scoreOf = (path: string): number =>
        Math.max(...wanted.map((each) => sharedEnd(each, loosen(folded(path)))));
      const found = this.listed.filter((path) => scoreOf(path) > 0 && this.isUsable(path));
      if (found.length > 0) return found.sort((a, b) => scoreOf(b) - scoreOf(a))[0];
    }
    return undefined;
  }

  /** Nearest first: the model's folder and those below it, then a texture folder beside that. */
  private list(): string[] {
    const entriesOf = (folder: string) => {
      try {
        return readdirSync(folder, { withFileTypes: true }).filter(
          ({ name }) => !/^\.|^node_modules$/.test(name),
        );
      } catch {
        return [];
      }
    };
    const above = dirname(this.folder);
    const beside = entriesOf(above).filter(({ name }) =>
      /^(tex|maps|images|materials)/i.test(name),
    );
    const folders: [string, number][] = [
      [this.folder, 0],
      ...beside.map(({ name }): [string, number] => [join(above, name), 1]),
    ];
    const files: string[] = [];
    for (const [folder, depth] of folders) {
      for (const entry of files.length < MOST_LISTED ? entriesOf(folder) : []) {
        if (!entry.isDirectory()) files.push(join(folder, entry.name));
        else if (depth < DEEPEST) folders.push([join(folder, entry.name), depth + 1]);
      }
    }
    return files;
  }

  private isUsable(path: string): boolean {
    try {
      if (this.within && !realpathSync(path).startsWith(realpathSync(this.within) + sep))
        return false;
      const found = statSync(path);
      return found.isFile() && found.size <= MOST_BYTES;
    } catch {
      return false;
    }
  }
}
