// Files that come from, or go to, the user's own disk.
import type { Picture } from "minamo";
import { Conflict, type Project } from "./project.ts";

export interface Upload {
  readonly path: string;
  readonly file: Blob;
}

async function filesUnder(entry: FileSystemEntry): Promise<Upload[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Upload[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found;
    for (const each of batch) found.push(...(await filesUnder(each)));
  }
}

/** What was dropped, with the contents of folders. */
export async function droppedFiles({ items }: DataTransfer): Promise<Upload[]> {
  const found = Array.from(items, (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesUnder(entry) : file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(found)).flat();
}

async function isSameAsDisk(project: Project, { path, file }: Upload): Promise<boolean> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const known = (await project.read(path))?.bytes;
  return known?.length === bytes.length && known.every((byte, at) => byte === bytes[at]);
}

/**
 * Copies files into the project, and returns their paths. Nothing is replaced: if a name is taken,
 * one file gets a number, and several get a folder, so that their links to each other still hold.
 */
export async function importFiles(
  project: Project,
  uploads: readonly Upload[],
  report: (error: unknown) => void,
): Promise<string[]> {
  await project.refresh();
  const isTaken = ({ path }: Upload): boolean => project.freePath(path) !== path;
  const identical = new Set<Upload>();
  for (const upload of uploads.filter(isTaken)) {
    if (await isSameAsDisk(project, upload)) identical.add(upload);
  }
  const clashes = uploads.some((upload) => isTaken(upload) && !identical.has(upload));
  let folder = "";
  for (let count = 1; clashes && uploads.length > 1; count++) {
    folder = `import-${count}/`;
    if (!project.info.value.files.some(({ path }) => path.startsWith(folder))) break;
  }
  const paths: string[] = [];
  for (const upload of uploads) {
    const isThere = identical.has(upload) && !folder;
    const path = isThere ? upload.path : project.freePath(folder + upload.path);
    try {
      if (!isThere) await project.write(path, upload.file);
      paths.push(path);
    } catch (error) {
      report(
        error instanceof Conflict ? new Error(`${error.message} It was left as it is.`) : error,
      );
    }
  }
  await project.refresh();
  return paths;
}

export function download(name: string, contents: Uint8Array | string | Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([contents as BlobPart]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function paint(canvas: HTMLCanvasElement | OffscreenCanvas, picture: Picture): void {
  const { width, height, data } = picture;
  Object.assign(canvas, { width, height });
  const pixels = new ImageData(new Uint8ClampedArray(data), width, height);
  (canvas as OffscreenCanvas).getContext("2d")?.putImageData(pixels, 0, 0);
}

export function pngOf(picture: Picture): Promise<Blob> {
  const canvas = new OffscreenCanvas(1, 1);
  paint(canvas, picture);
  return canvas.convertToBlob();
}
