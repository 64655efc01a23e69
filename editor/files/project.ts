import { signal } from "@preact/signals";

export interface ProjectFile {
  readonly path: string;
  readonly size: number;
  readonly stamp: string;
}

export interface ProjectInfo {
  readonly id: string;
  readonly name: string;
  readonly gamePath: string;
  readonly uploadLimit: number;
  readonly codeVersion: string;
  /** Of compiling the game's code. */
  readonly errors: readonly string[];
  readonly files: readonly ProjectFile[];
}

const KINDS = {
  scene: /\.(scene|prefab)\.json$/i,
  model: /\.(glb|gltf|obj|dae|3ds|fbx|md5mesh)$/i,
  motion: /\.(bvh|md5anim)$/i,
  image: /\.(png|jpe?g|webp)$/i,
  sky: /\.hdr$/i,
  sound: /\.(wav|mp3|ogg|opus|m4a|flac)$/i,
  map: /\.map\.json$/i,
};
export type FileKind = keyof typeof KINDS;

export function kindOf(path: string): FileKind | undefined {
  return (Object.keys(KINDS) as FileKind[]).find((kind) => KINDS[kind].test(path));
}

/** A file's name without its folder and extensions. */
export const stemOf = (path: string): string =>
  path.replace(/^.*\/|(\.(scene|prefab|map))?\.[^./]*$/gi, "");

/** The file is not as it was last read. */
export class Conflict extends Error {}

/** The project's `public` folder, through the dev server. */
export class Project {
  readonly info = signal<ProjectInfo>(undefined as never);

  /** `address` is the editor's own. */
  private constructor(private readonly address: string) {}

  static async open(address: string): Promise<Project> {
    const project = new Project(address);
    await project.refresh();
    return project;
  }

  get gameAddress(): string {
    return new URL(this.info.value.gamePath, this.address).href;
  }

  /** Where the game reads a file from. */
  addressOf(path: string): string {
    return this.gameAddress + routeOf(path).slice("files/".length);
  }

  pathsOf(...kinds: FileKind[]): string[] {
    const paths = this.info.value.files.map(({ path }) => path);
    return paths.filter((path) => kinds.includes(kindOf(path) as FileKind));
  }

  /** `path`, or the same with a number if that is taken, on disk or by one of the `reserved`. */
  freePath(path: string, reserved: readonly string[] = []): string {
    const paths = [...this.info.value.files.map((file) => file.path), ...reserved];
    const taken = new Set(paths.map((each) => each.toLowerCase()));
    let free = path;
    for (let count = 2; taken.has(free.toLowerCase()); count++) {
      free = path.replace(/(\.(scene|prefab|map))?\.[^./]*$/i, `-${count}$&`);
    }
    return free;
  }

  async refresh(): Promise<void> {
    const info: ProjectInfo = await (await this.request("project")).json();
    if (JSON.stringify(info) !== JSON.stringify(this.info.peek())) this.info.value = info;
  }

  /** Undefined if there is no such file. */
  async read(path: string): Promise<{ bytes: Uint8Array; tag: string } | undefined> {
    const response = await this.request(routeOf(path));
    if (response.status === 404) return undefined;
    const bytes = new Uint8Array(await response.arrayBuffer());
    return { bytes, tag: response.headers.get("etag") ?? "" };
  }

  /** Replaces the file that had `tag`; with none, makes a new one. Returns the new tag. */
  async write(path: string, contents: Uint8Array | string | Blob, tag?: string): Promise<string> {
    const body = new Blob([contents as BlobPart]);
    const { uploadLimit } = this.info.value;
    if (body.size > uploadLimit) {
      throw new Error(`${path} is larger than the limit of ${uploadLimit / 2 ** 20} MiB.`);
    }
    const headers = tag ? { "if-match": tag } : undefined;
    const response = await this.request(routeOf(path), { method: "PUT", body, headers });
    return response.headers.get("etag") ?? "";
  }

  /** The result, as PNG, of one of the `minamo texture` tools. */
  async processTexture(job: object): Promise<Blob> {
    return (await this.request("texture", { method: "POST", body: JSON.stringify(job) })).blob();
  }

  private async request(route: string, options?: RequestInit): Promise<Response> {
    const address = new URL(route, this.address);
    // By now the port may serve another project, whose files are not this page's to change.
    if (this.info.peek()) address.searchParams.set("project", this.info.peek().id);
    const response = await fetch(address, options).catch((cause) => {
      throw new Error("The dev server does not answer. Is bun dev still running?", { cause });
    });
    if (response.ok || (response.status === 404 && !options)) return response;
    const message = await response.text();
    throw response.status === 412 ? new Conflict(message) : new Error(message);
  }
}

const routeOf = (path: string): string =>
  `files/${path.split("/").map(encodeURIComponent).join("/")}`;
