// A macro: it runs while the gallery is bundled, and its result is written into the page's code.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** By example: its own file, then any shaders that it imports. */
export function readSources(): Record<string, SourceFile[]> {
  const folder = join(import.meta.dir, "..");
  const read = (path: string): SourceFile => ({
    name: basename(path),
    text: readFileSync(join(folder, path), "utf8"),
  });
  const examples = readdirSync(folder).filter((name) => name.endsWith(".ts"));
  return Object.fromEntries(
    examples.map((name) => {
      const file = read(name);
      const shaders = Array.from(file.text.matchAll(/from "(.+\.wgsl)"/g), ([, path]) =>
        read(path),
      );
      return [basename(name, ".ts"), [file, ...shaders]];
    }),
  );
}
