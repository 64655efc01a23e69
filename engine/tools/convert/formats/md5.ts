import { type ClipSource, type Format, plainText, utf8 } from "./format.ts";

const stemOf = (path: string): string => path.replace(/^.*[\\/]|\.[^.]*$/g, "");

function jointsOf(text: string): string[] {
  const block = /^\s*(?:joints|hierarchy)\s*\{(.*?)\}/ms.exec(text)?.[1] ?? "";
  return Array.from(block.matchAll(/^\s*"([^"]*)"/gm), ([, name]) => name);
}

/** A mesh takes every animation in its folder that is for its joints, its namesake first. */
export const md5: Format = {
  title: "MD5",
  prepare({ path, bytes, files, warn }) {
    const text = plainText(bytes, warn);
    const version = /MD5Version\s+(\d+)/.exec(text)?.[1];
    if (version !== "10")
      throw new Error(
        version ? `it is MD5 version ${version}, and only 10 is read` : "it has no MD5Version",
      );
    if (!text.trimEnd().endsWith("}") && text.split("{").length > text.split("}").length)
      throw new Error("it is cut short");
    const sourceOf = (kind: string, content: string) => ({
      name: `model.${kind}`,
      bytes: utf8(content),
    });
    if (/\.md5anim$/i.test(path)) return { source: sourceOf("md5anim", text) };

    const joints = new Set(jointsOf(text));
    const clips = files.beside(/\.md5anim$/i).flatMap((file): ClipSource[] => {
      const animation = plainText(files.read(file) as Uint8Array, warn);
      const moved = jointsOf(animation);
      const fits = moved.length > 0 && moved.every((name) => joints.has(name));
      return fits ? [{ name: stemOf(file), source: sourceOf("md5anim", animation) }] : [];
    });
    const isNamesake = ({ name }: ClipSource): number =>
      Number(name.toLowerCase() === stemOf(path).toLowerCase());
    return {
      source: sourceOf("md5mesh", text),
      clips: clips.sort((a, b) => isNamesake(b) - isNamesake(a)),
      isSmooth: true,
    };
  },
};
