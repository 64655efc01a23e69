import { rename, rm } from "node:fs/promises";

/** How Windows refuses while a virus scanner, an indexer or another program has the file open. */
const IN_USE = ["EPERM", "EBUSY", "EACCES"];
/** Milliseconds before each further try: two and a half seconds in all. */
const PAUSES = [10, 20, 40, 80, 160, 320, 640, 1280];

/** `rename`, tried again for a while if the file is in use. */
export async function moveFile(from: string, to: string): Promise<void> {
  for (const pause of PAUSES) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!IN_USE.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await Bun.sleep(pause);
    }
  }
  await rename(from, to);
}

/** Removes a folder if it is there, waiting likewise for files that are in use. */
export const removeFolder = (path: string): Promise<void> =>
  rm(path, { recursive: true, force: true, maxRetries: 5 });
