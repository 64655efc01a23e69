import { stat } from "node:fs/promises";
import { join } from "node:path";

export const MOST_BYTES = 256 * 2 ** 20;
export const MOST_SECONDS = 120;

/** What `convertModel` takes. */
export interface ConvertOptions {
  /** Welds vertices, reduces keys, and compresses with meshopt. */
  optimize?: boolean;
  /** Keeps only this clip, by name or by number from 0. */
  clip?: string;
  /** Linked files are taken only from inside this folder. */
  within?: string;
  /** Default 120. */
  maxSeconds?: number;
}

/** A valid GLB file, and what was repaired or left out to make it. */
export interface Converted {
  readonly glb: Uint8Array;
  readonly warnings: string[];
}

/** What the child process reports. The GLB goes through its standard output. */
export type Outcome = { warnings: string[] } | { fault: string };

/**
 * Turns an OBJ, Collada, 3DS, FBX, MD5 or glTF file into one GLB, in metres with Y up. It runs in a
 * process of its own, which can be stopped, and which takes its memory with it.
 */
export async function convertModel(path: string, options: ConvertOptions = {}): Promise<Converted> {
  const fail = (fault: string): never => {
    throw new Error(`Cannot convert ${path}: ${fault.replace(/\.?$/, ".")}`);
  };
  const found = await stat(path).catch(() => fail("the file was not found"));
  if (!found.isFile()) fail("it is a folder, not a file");
  if (found.size === 0) fail("it is empty");
  if (found.size > MOST_BYTES) fail(`it is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB`);

  const { maxSeconds = MOST_SECONDS } = options;
  const child = Bun.spawn(
    [process.execPath, join(import.meta.dir, "child.ts"), JSON.stringify({ ...options, path })],
    {
      stdout: "pipe",
      stderr: "pipe",
    },
  );
  let isLate = false;
  const timer = setTimeout(() => {
    isLate = true;
    child.kill("SIGKILL");
  }, maxSeconds * 1000);
  const [glb, report] = await Promise.all([
    new Response(child.stdout).arrayBuffer(),
    new Response(child.stderr).text(),
    child.exited,
  ]);
  clearTimeout(timer);
  if (isLate) fail(`it takes longer than the limit of ${maxSeconds} s`);
  const last = report.trim().split("\n").at(-1) ?? "";
  if (!last.startsWith('{"'))
    fail("the converter crashed. The file is damaged, or needs too much memory");
  const outcome: Outcome = JSON.parse(last);
  if ("fault" in outcome) return fail(outcome.fault);
  return {
    glb: new Uint8Array(glb),
    warnings: outcome.warnings.map((warning) => `${path}: ${warning}`),
  };
}
