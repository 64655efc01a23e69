import { isLeftOut, prepareComponents } from "../app/catalog.ts";
import { Pending } from "../app/pending.ts";
import { errorIn } from "../ecs/messages.ts";
import { defineResource, type Resource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import {
  type AssetSource,
  AssetSources,
  isForeign,
  isWebAddress,
  normalizePath,
} from "./asset-source.ts";
import { checkBvhSize } from "./bvh/size-limit.ts";
import type { LoadContext, ModelAsset } from "./model-asset.ts";
import { noteOrigins, origins } from "./origins.ts";
import type { HdrImage } from "./radiance.ts";
import { fetchSurface } from "./surface.ts";
import { type Image, Texture, type TextureOptions } from "./texture.ts";

/** Counts everything requested since the cache was last idle. */
export interface LoadProgress {
  readonly pendingAssets: number;
  readonly loadedBytes: number;
  /** The sizes that are known so far. */
  readonly totalBytes: number;
  /** In 0..1, and 1 only when nothing is pending. */
  readonly fraction: number;
}

interface Entry {
  readonly kind: string;
  readonly promise: Promise<unknown>;
  value?: unknown;
  users: number;
}

export const isBvh = (path: string): boolean => /\.bvh($|\?)/i.test(path);

/** Some assets, such as sounds, hold more than memory. */
function free(asset: unknown): void {
  (asset as { free?(): void }).free?.();
}

function decodeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // Exporters often write a name with a bare "%" as it is.
    return uri;
  }
}

/** Loads each file once, and keeps it until everyone who asked for it has released it. */
export class AssetCache {
  private readonly entries = new Map<string, Entry>();
  private readonly provided = new Map<string, Blob>();
  private readonly unused = new Set<string>();
  private readonly transfers: { loaded: number; total: number }[] = [];
  private pendingAssets = 0;

  constructor(private readonly world: World) {}

  get source(): AssetSource | undefined {
    return this.world.extensions(AssetSources).at(-1);
  }

  get progress(): LoadProgress {
    let loadedBytes = 0;
    let totalBytes = 0;
    for (const { loaded, total } of this.transfers) {
      loadedBytes += loaded;
      totalBytes += Math.max(loaded, total);
    }
    const { pendingAssets } = this;
    const fraction = pendingAssets === 0 ? 1 : Math.min(loadedBytes / (totalBytes || 1), 0.99);
    return { pendingAssets, loadedBytes, totalBytes, fraction };
  }

  /** Loads a model or a motion, of any format that the tools convert, and holds it until `release`. */
  loadModel(src: string): Promise<ModelAsset> {
    return this.acquire(src, "model", async (bytes, path) => {
      const load = isBvh(path)
        ? (await import("./bvh/load-bvh.ts")).loadBvh
        : (await import("./gltf/load-gltf.ts")).loadGltf;
      const warnings: string[] = [];
      return noteOrigins({ ...(await load(bytes, this.contextFor(path, warnings))), warnings });
    });
  }

  /** Loads a PNG, JPEG, WebP or Radiance .hdr file and holds it until `release`. */
  loadImage(src: string): Promise<Image | HdrImage> {
    return this.acquire<Image | HdrImage>(src, "image", async (bytes, path) => {
      const isHdr = /\.(hdr|exr)($|\?)/i.test(path) || (bytes[0] === 0x23 && bytes[1] === 0x3f);
      if (isHdr) return (await import("./radiance.ts")).decodeRadiance(bytes);
      const image = await this.platform.decodeImage(bytes);
      origins.set(image, { src: path });
      return image;
    });
  }

  /** Loads a PNG, JPEG or WebP file for a material, and holds it until `release`. */
  async loadTexture(src: string, options?: TextureOptions): Promise<Texture> {
    const image = await this.loadImage(src);
    try {
      if (image.data instanceof Uint32Array)
        throw new Error("only an Environment takes .hdr files.");
      return new Texture(image as Image, options);
    } catch (error) {
      this.release(src);
      throw errorIn(`Cannot use ${src} as a texture`, error);
    }
  }

  /** The model, if it has finished loading. This does not hold it. */
  getModel(src: string): ModelAsset | undefined {
    const entry = this.entries.get(normalizePath(src));
    return entry?.kind === "model" ? (entry.value as ModelAsset | undefined) : undefined;
  }

  has(src: string): boolean {
    return this.entries.has(normalizePath(src));
  }

  /** Undoes one load. A file that nobody holds leaves the cache at the start of the next frame. */
  release(src: string): void {
    const path = normalizePath(src);
    const entry = this.entries.get(path);
    if (entry && entry.users > 0 && --entry.users === 0) this.unused.add(path);
  }

  /** Makes `path` load from `file`, such as one that the player dropped on the page. */
  provide(path: string, file: Blob): void {
    this.provided.set(normalizePath(path), file);
  }

  /** Undoes `provide`. */
  withdraw(path: string): void {
    this.provided.delete(normalizePath(path));
  }

  evictUnused(): void {
    if (this.unused.size === 0) return;
    for (const path of this.unused) {
      this.entries.get(path)?.promise.then(free, () => {});
      this.entries.delete(path);
    }
    this.unused.clear();
  }

  /** Frees everything, held or not. */
  clear(): void {
    for (const path of this.entries.keys()) this.unused.add(path);
    this.evictUnused();
  }

  /** Reads a file's bytes, without keeping them. `app.ready()` does not wait for it. */
  async readFile(src: string): Promise<Uint8Array> {
    const path = normalizePath(src);
    if (this.pendingAssets++ === 0) this.transfers.length = 0;
    try {
      return await this.read(path);
    } catch (error) {
      throw errorIn(`Cannot load ${path}`, error);
    } finally {
      this.pendingAssets--;
    }
  }

  private get platform(): AssetSource {
    if (this.source) return this.source;
    throw new Error("this app cannot read files. Run it with start() or createTestGame()");
  }

  /** Loads any other `kind` of file with `decode`, once, and holds the result until `release`. */
  acquire<Value>(
    src: string,
    kind: string,
    decode: (bytes: Uint8Array, path: string) => Promise<Value>,
  ): Promise<Value> {
    const path = normalizePath(src);
    let entry = this.entries.get(path);
    if (entry && entry.kind !== kind) {
      return Promise.reject(
        new Error(`Cannot load ${src}: it is in use as another kind of asset.`),
      );
    }
    if (!entry) {
      entry = { kind, users: 0, promise: this.load(path, decode) };
      this.entries.set(path, entry);
      // Whoever asked hears of a failure; `ready` only has to wait.
      this.world.resource(Pending).track(entry.promise.catch(() => undefined));
    }
    entry.users++;
    this.unused.delete(path);
    return entry.promise as Promise<Value>;
  }

  private async load<Value>(
    path: string,
    decode: (bytes: Uint8Array, path: string) => Promise<Value>,
  ): Promise<Value> {
    if (this.pendingAssets++ === 0) this.transfers.length = 0;
    try {
      const value = await decode(await this.read(path), path);
      const entry = this.entries.get(path);
      if (entry) entry.value = value;
      return value;
    } catch (error) {
      // Forgetting the failure lets a later request try again.
      this.entries.delete(path);
      throw errorIn(`Cannot load ${path}`, error);
    } finally {
      this.pendingAssets--;
    }
  }

  private async read(path: string): Promise<Uint8Array> {
    const transfer = { loaded: 0, total: 0 };
    this.transfers.push(transfer);
    const onProgress = (loaded: number, total: number): void => {
      if (isBvh(path)) checkBvhSize(Math.max(loaded, total));
      transfer.loaded = loaded;
      transfer.total = total;
    };
    const file = this.provided.get(path);
    if (file) onProgress(0, file.size);
    const bytes = file
      ? new Uint8Array(await file.arrayBuffer())
      : await this.platform.read(isForeign(path) ? `${path}.glb` : path, onProgress);
    onProgress(bytes.length, bytes.length);
    return bytes;
  }

  private async readLinked(from: string, uri: string): Promise<Uint8Array> {
    if (/^(https?:)?\/\//i.test(from)) {
      const linked = new URL(uri, from.startsWith("//") ? `https:${from}` : from);
      return this.read(linked.href);
    }
    if (isWebAddress(uri)) {
      if (this.platform.followsWebLinks) return this.read(uri);
      throw new Error("it is on the web, and a local file may only link to local files");
    }
    const folder = from.slice(0, from.lastIndexOf("/") + 1);
    const path = normalizePath(folder + decodeUri(uri));
    if (!this.provided.has(from) || this.provided.has(path)) return this.read(path);

    // Files that are dropped together lose their folders.
    const beside = folder + path.slice(path.lastIndexOf("/") + 1);
    if (this.provided.has(beside)) return this.read(beside);
    throw new Error("it was not provided together with the model");
  }

  /** What a loader needs in order to read the file at `src`. */
  contextFor(src: string, warnings: string[]): LoadContext {
    return {
      src,
      readLinked: (uri) => this.readLinked(src, uri),
      readBundled: (path) => this.platform.readBundled(path),
      decodeImage: (bytes) => this.platform.decodeImage(bytes),
      fetchSurface: (name, parameters) => fetchSurface(this.world, name, parameters),
      prepareComponents: (tables) => prepareComponents(this.world, tables),
      isLeftOut: (name) => isLeftOut(this.world, name),
      warn: (message) => {
        const warning = `${src}: ${message}`;
        if (!warnings.includes(warning)) warnings.push(warning);
        this.world.log.warn(warning);
      },
    };
  }
}

/** `Assets`, with the members that only the engine uses. */
export const AssetInternals = defineResource("Assets", (world) => new AssetCache(world));

/** The world's loaded files. */
export const Assets: Resource<
  Omit<AssetCache, "source" | "acquire" | "evictUnused" | "clear" | "contextFor">
> = AssetInternals;
