// The only way in which the dev server reaches a project's scenes and assets.
import { lstat, readdir, readFile, realpath, stat } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { ConversionCache } from "../convert/stand-ins.ts";
import { writeWhole } from "../write-whole.ts";

export const UPLOAD_LIMIT = 128 * 2 ** 20;

const ASSET =
  /\.(json|glb|gltf|bin|bvh|obj|mtl|dae|3ds|fbx|md5mesh|md5anim|png|jpe?g|webp|tga|bmp|hdr|wav|mp3|ogg|opus|m4a|flac)$/i;
/** Refused everywhere, so that a project made on one system opens on the others. */
const BAD_NAME = /^$|^\.|[. ]$|[\\:*?"<>|\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface ProjectFile {
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file is written. */
  readonly stamp: string;
}

export const tagOf = (bytes: Uint8Array): string => `"${Bun.hash(bytes).toString(36)}"`;

const isWithin = (path: string, root: string): boolean => `${path}${sep}`.startsWith(root + sep);

/** Where a path leads once links are followed, even if its last parts do not exist yet. */
async function follow(path: string): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  if (real) return real;
  const isBrokenLink = await lstat(path).catch(() => undefined);
  const above = isBrokenLink ? undefined : await follow(dirname(path));
  return above && join(above, path.slice(dirname(path).length));
}

/** The files in a project's `public` folder. Paths are from there, with forward slashes. */
export class ProjectFiles {
  private writing: Promise<unknown> = Promise.resolve();
  private readonly conversions = new ConversionCache();

  constructor(private readonly folder: string) {}

  /** The real place of any file in the folder. */
  async locate(path: string): Promise<string> {
    const [project, root, file] = await Promise.all([
      realpath(this.folder),
      follow(join(this.folder, "public")),
      follow(join(this.folder, "public", path)),
    ]);
    if (root && file && root !== project && isWithin(root, project) && isWithin(file, root)) {
      return file;
    }
    throw new Refusal(403, `${path} leads out of the project's public folder.`);
  }

  async list(): Promise<ProjectFile[]> {
    const files: ProjectFile[] = [];
    const folders = [""];
    const seen = new Set<string>();
    for (const folder of folders) {
      const place = await this.locate(folder).catch(() => undefined);
      if (!place || seen.has(place)) continue;
      seen.add(place);
      for (const entry of await readdir(place, { withFileTypes: true }).catch(() => [])) {
        const path = folder + entry.name;
        if (BAD_NAME.test(entry.name)) continue;
        const target = entry.isSymbolicLink() ? this.locate(path) : join(place, entry.name);
        const found = await Promise.resolve(target)
          .then((file) => stat(file))
          .catch(() => undefined);
        if (found?.isDirectory()) folders.push(`${path}/`);
        else if (found?.isFile() && ASSET.test(path)) {
          files.push({ path, size: found.size, stamp: `${found.mtimeMs}:${found.size}` });
        }
      }
    }
    return files.sort((a, b) => a.path.localeCompare(b.path));
  }

  /** Undefined if there is no such file. */
  async read(path: string): Promise<Uint8Array | undefined> {
    const file = await this.locateAsset(path);
    const found = await stat(file).catch(() => undefined);
    return found?.isFile() ? readFile(file) : undefined;
  }

  /** A model of another format as GLB. `file` is its real place. */
  async convert(file: string): Promise<Uint8Array> {
    const within = await this.locate("");
    if (!isWithin(await realpath(file), within))
      throw new Error("it leads out of the project's public folder.");
    // It may link to any material, image or animation, but to no scene, GLB file or sound.
    const linkable = (await this.list()).filter(
      ({ path }) => !/\.(json|glb|wav|mp3|ogg)$/i.test(path),
    );
    return (await this.conversions.convert(file, JSON.stringify(linkable), { within })).glb;
  }

  /** Writes only if the file is as the caller last saw it: with that tag, or absent if there is none. */
  write(path: string, bytes: Uint8Array, expected: string | undefined): Promise<void> {
    const written = this.writing.then(async () => {
      const current = await this.read(path);
      if ((current && tagOf(current)) !== expected) {
        throw new Refusal(412, `${path} ${expected ? "has changed on disk" : "already exists"}.`);
      }
      await writeWhole(await this.locateAsset(path), bytes);
    });
    this.writing = written.catch(() => {});
    return written;
  }

  private async locateAsset(path: string): Promise<string> {
    const bad = path.split("/").find((name) => BAD_NAME.test(name));
    if (bad !== undefined) throw new Refusal(403, `"${bad}" cannot be part of an asset's path.`);
    const file = await this.locate(path);
    if (ASSET.test(path) && ASSET.test(file)) return file;
    throw new Refusal(403, `${path} is no scene, model, motion, image or sound.`);
  }
}
