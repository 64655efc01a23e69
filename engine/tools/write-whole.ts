import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { moveFile } from "./move-file.ts";

const WRITE_FAULTS: Record<string, string> = {
  EACCES: "permission was denied",
  EBUSY: "another program has it open",
  EEXIST: "a file stands where its folder should be",
  ENOTDIR: "a file stands where its folder should be",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EPERM: "it is protected, or another program has it open",
  EROFS: "the disk is read-only",
};

export function cannotWrite(path: string, cause: unknown): Error {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new Error(`Cannot write ${path}: ${WRITE_FAULTS[code] ?? message}.`, { cause });
}

/** Writes a file whole or not at all, making its folder if need be. */
export async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(resolve(path)), { recursive: true });
    await writeFile(temporary, contents);
    await moveFile(temporary, path);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    throw cannotWrite(path, cause);
  }
}
