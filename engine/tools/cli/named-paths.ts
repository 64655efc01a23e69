// Finds the paths that a game's pages, styles, scenes, models and code name.
import { posix } from "node:path";
import { decodeText } from "../../assets/decode-text.ts";
import { splitGlb } from "../../assets/gltf/container.ts";
import { isObject } from "../../scene/files/place.ts";
import { readJson } from "../../scene/files/read-json.ts";
import { isScript } from "../dev-server/game-modules.ts";

export interface NamedPath {
  /** As the file has it. */
  readonly text: string;
  /** From the site's root. */
  readonly path: string;
  /** False for text that only looks like a path, and may never be asked for. */
  readonly isSure: boolean;
}

const LINK_ATTRIBUTES = ["src", "href", "poster", "data", "srcset"];
const STYLE_LINK = /(?:url\(\s*|@import\s+)(?:"([^"]*)"|'([^']*)'|([^\s"'()]+)(?=\s*\)))/g;
/** A file's name or a folder's in quotes, or the folder with which a template begins. */
const QUOTED_PATH = /["'`]([^"'`\n$]*(?:\.\w+|\/))(?=["'`]|(?<=\/)[^"'`\n/$]*\$\{)/g;
/** What stands before a string that the engine is sure to take as a path. */
const BEFORE_PATH =
  /(\bsrc:|\b(load(Scene|Prefab|Model|Image|Texture)|play(Sound|Music))\(([\w.]+,)?)\s*$/;
const PATH_KEYS = ["src", "prefab"];

function decodeLink(link: string): string {
  try {
    return decodeURIComponent(link);
  } catch {
    return link;
  }
}

/** `folder` is where relative links start. */
function fromLink(text: string, folder: string): NamedPath {
  const path = decodeLink(text.replace(/[?#].*/s, ""));
  return { text, path: path.startsWith("/") ? path : posix.join(folder, path), isSure: true };
}

const linksInStyles = (css: string): string[] =>
  Array.from(css.replace(/\/\*.*?\*\//gs, "").matchAll(STYLE_LINK), (match) =>
    match.slice(1).join(""),
  );

function pathsInPage(html: string, folder: string): NamedPath[] {
  const links: string[] = [];
  const inline = { style: "", script: "" };
  new HTMLRewriter()
    .on("*", {
      element(element) {
        inline.style += element.getAttribute("style") ?? "";
        for (const name of LINK_ATTRIBUTES) {
          const value = element.getAttribute(name) ?? "";
          links.push(...(name === "srcset" ? value.split(/[\s,]+/) : [value]));
        }
      },
    })
    .on("style", {
      text({ text }) {
        inline.style += text;
      },
    })
    .on("script", {
      text({ text }) {
        inline.script += text;
      },
    })
    .transform(html);
  return [
    ...[...links, ...linksInStyles(inline.style)].map((link) => fromLink(link, folder)),
    ...pathsInCode(inline.script).map((named) => ({ ...named, isSure: false })),
  ];
}

function pathsInCode(code: string): NamedPath[] {
  return Array.from(code.matchAll(QUOTED_PATH), ({ 0: quoted, 1: text, index }) => {
    const isWhole = /^["'`]\s*[,)}]/.test(code.slice(index + quoted.length).slice(0, 80));
    const isSure = isWhole && BEFORE_PATH.test(code.slice(Math.max(0, index - 80), index));
    return { text, path: text, isSure };
  });
}

/** Comments and types name nothing, and what is imported is the bundler's to find. */
function pathsInScript(source: string): NamedPath[] {
  const read = (loader: "ts" | "tsx"): NamedPath[] => {
    const transpiler = new Bun.Transpiler({ loader });
    const imports = transpiler.scanImports(source).map(({ path }) => path);
    return pathsInCode(transpiler.transformSync(source)).filter(
      ({ text }) => !imports.includes(text),
    );
  };
  try {
    return read("ts");
  } catch {
    return read("tsx");
  }
}

/** Only in a scene does a key tell that its value is a path. */
function pathsInJson(value: unknown, isScene: boolean, key = ""): NamedPath[] {
  if (typeof value === "string") {
    const isPath = /\.\w+$/.test(value) && key !== "id";
    return isPath ? [{ text: value, path: value, isSure: isScene && PATH_KEYS.includes(key) }] : [];
  }
  if (typeof value !== "object" || value === null || key === "Name") return [];
  return Object.entries(value).flatMap(([name, member]) => pathsInJson(member, isScene, name));
}

/** Its buffers and images, and what the components in its nodes' extras name. */
function pathsInModel(text: string, folder: string): NamedPath[] {
  const { buffers = [], images = [], nodes = [] } = JSON.parse(text.replace(/\0+$/, ""));
  const linked = [...buffers, ...images].flatMap(({ uri }) =>
    typeof uri === "string" && !uri.startsWith("data:")
      ? [{ text: uri, path: posix.join(folder, decodeLink(uri)), isSure: true }]
      : [],
  );
  const marked = [...nodes].flatMap(({ extras }) => {
    const components = extras?.components;
    return typeof components === "string" ? pathsInCode(components) : pathsInJson(components, true);
  });
  return [...linked, ...marked];
}

async function readPaths(file: string, folder: string): Promise<NamedPath[]> {
  const read = async (): Promise<string> => decodeText(await Bun.file(file).bytes(), () => {});
  if (isScript(file)) return pathsInScript(await read());
  if (/\.html?$/i.test(file)) return pathsInPage(await read(), folder);
  if (/\.css$/i.test(file)) return linksInStyles(await read()).map((to) => fromLink(to, folder));
  if (/\.gltf$/i.test(file)) return pathsInModel(await read(), folder);
  if (/\.(glb|vrm)$/i.test(file)) {
    const [json] = splitGlb(await Bun.file(file).bytes()).values();
    return pathsInModel(new TextDecoder().decode(json), folder);
  }
  if (!/\.(json|webmanifest)$/i.test(file)) return [];
  const document = readJson(await read(), file);
  return pathsInJson(document, isObject(document) && document.format === "minamo-scene");
}

/** `folder` is the file's own on the site. One that cannot be read is for its loader to tell of. */
export const pathsNamedIn = (file: string, folder: string): Promise<NamedPath[]> =>
  readPaths(file, folder).catch(() => []);
