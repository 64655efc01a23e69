import {
  type ClipSource,
  type Format,
  type Input,
  plainText,
  taggedClipName,
  utf8,
} from "./format.ts";

const CLIP_LIBRARY = /<library_animation_clips\b[^>]*>.*?<\/library_animation_clips>/gs;

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];

/** By the encoding that it declares, unless it has been saved as Unicode since. */
function decodeXml({ bytes, warn }: Input): string {
  let isLegacy = false;
  const text = plainText(bytes, () => (isLegacy = true));
  const declared = attribute(/^<\?xml.*?\?>/s.exec(text)?.[0] ?? "", "encoding");
  if (!isLegacy) return text;
  try {
    return plainText(
      utf8(new TextDecoder(declared as "utf-8", { fatal: true }).decode(bytes)),
      warn,
    );
  } catch {
    return plainText(bytes, warn);
  }
}

/** Takes out every channel that is not inside one of the animations. */
function keepAnimations(xml: string, ids: readonly string[]): string {
  const open: boolean[] = [];
  return xml.replace(
    /<\/?animation(?:\s[^>]*)?>|<channel\b[^>]*?(?:\/>|>\s*<\/channel>)/g,
    (tag) => {
      if (tag.startsWith("<channel")) return open.includes(true) ? tag : "";
      if (tag.startsWith("</")) open.pop();
      else if (!tag.endsWith("/>")) open.push(ids.includes(attribute(tag, "id") ?? ""));
      return tag;
    },
  );
}

/** Assimp loses their names, and mixes up those of one length. */
function clipsOf(library: string, xml: string): ClipSource[] {
  const found = Array.from(
    library.matchAll(/(<animation_clip\b[^>]*>)(.*?)<\/animation_clip>/gs),
    ([, tag, body]) => ({
      tag,
      ids: Array.from(
        body.matchAll(/<instance_animation\b[^>]*>/g),
        ([each]) => attribute(each, "url")?.slice(1) ?? "",
      ),
    }),
  );
  return found.map(({ tag, ids }, index) => {
    const isShared = found.some(
      (other, at) => at !== index && other.ids.some((id) => ids.includes(id)),
    );
    return {
      name: attribute(tag, "name") ?? attribute(tag, "id") ?? `clip ${index + 1}`,
      source: { name: "model.dae", bytes: utf8(keepAnimations(xml, ids)) },
      range: isShared
        ? [Number(attribute(tag, "start") ?? 0), Number(attribute(tag, "end") ?? Infinity)]
        : undefined,
    };
  });
}

function tagAnimations(xml: string): string {
  return xml.replace(
    /(<animation\s(?:[^>]*\s)?name\s*=\s*)(["'])(.*?)\2/g,
    (_, start, quote, name, offset) => start + quote + taggedClipName(name, offset) + quote,
  );
}

/** Assimp names a node by the first of these that it has. */
function jointsOf(xml: string): Set<string> {
  const tags = (xml.match(/<node\s[^>]*>/g) ?? []).filter(
    (tag) => attribute(tag, "type") === "JOINT",
  );
  return new Set(
    tags.flatMap(
      (tag) => attribute(tag, "id") ?? attribute(tag, "sid") ?? attribute(tag, "name") ?? [],
    ),
  );
}

export const collada: Format = {
  title: "Collada",
  prepare(input) {
    // Assimp misreads lists that begin or end with a space.
    const text = decodeXml(input)
      .replace(/^<\?xml.*?\?>/s, "")
      .replace(/>\s+/g, ">")
      .replace(/(?<=\S)\s+</g, "<");
    if (!/<COLLADA\b/i.test(text)) throw new Error("it has no <COLLADA> element");
    if (!/<\/COLLADA\s*>/i.test(text)) throw new Error("it is cut short: </COLLADA> is missing");
    const xml = `<?xml version="1.0" encoding="utf-8"?>\n${tagAnimations(text.replace(CLIP_LIBRARY, ""))}`;
    const clips = clipsOf(text.match(CLIP_LIBRARY)?.join("") ?? "", xml);
    return {
      source: { name: "model.dae", bytes: utf8(clips.length > 0 ? keepAnimations(xml, []) : xml) },
      clips,
      joints: jointsOf(xml),
      joinsAnimations: true,
    };
  },
};
