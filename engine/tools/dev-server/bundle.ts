import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { BuildArtifact, BunPlugin } from "bun";
import { decodeText } from "../../assets/decode-text.ts";
import { DRACO_DECODER, readDracoDecoder, readWgsl, WGSL } from "../bundlers/sources.js";
import { isScript, PROLOGUE, RUNTIME, realPath, reportingPlugin } from "./game-modules.ts";
import { generatorPlugin } from "./generator-plugin.ts";
import { leanPlugin } from "./lean-libraries.ts";

export interface Bundle {
  /** By path from the site's root, with forward slashes. */
  readonly files: Map<string, Blob>;
  /** The source files that went into it. */
  readonly inputs: string[];
  /** By source file, those that import it with a plain `import`. */
  readonly importers: Map<string, string[]>;
  /** The scripts that the page itself names. */
  readonly entries: string[];
  readonly errors: string[];
}

export function wgslPlugin(isRelease: boolean): BunPlugin {
  return {
    name: "wgsl",
    setup(build) {
      build.onLoad({ filter: WGSL }, async ({ path }) => ({
        loader: "text",
        contents: await readWgsl(path, isRelease),
      }));
    },
  };
}

const withoutNodeModules: BunPlugin = {
  name: "draco",
  setup(build) {
    build.onLoad({ filter: DRACO_DECODER }, async ({ path }) => ({
      loader: "js",
      contents: await readDracoDecoder(path),
    }));
  },
};

/** Each chunk is a request, and is compressed alone. */
export const MIN_CHUNK_BYTES = 16_384;

/** What any bundle of the engine needs. */
export const browserPlugins = (isRelease: boolean): BunPlugin[] => [
  wgslPlugin(isRelease),
  withoutNodeModules,
  generatorPlugin,
  ...(isRelease ? [leanPlugin] : []),
];

/** Leaves the page's and its styles' links to files in `public` as they are, but relative. */
function publicFiles(folder: string, isRelease: boolean): BunPlugin {
  const isPublic = (path: string): boolean =>
    /\.\w+$/.test(path) && !path.includes("..") && existsSync(join(folder, "public", path));
  return {
    name: "public",
    setup(build) {
      build.onLoad({ filter: /\.html$/ }, async ({ path }) => {
        const html = decodeText(await Bun.file(path).bytes(), () => {});
        const contents = html.replace(/(?<==["'])\/[^"']+/g, (link) =>
          isPublic(link) ? `.${link}` : link,
        );
        const runtime = relative(dirname(path), RUNTIME).replaceAll("\\", "/");
        const script = `<script type="module" src="./${runtime}"></script>`;
        return {
          loader: "html",
          contents: isRelease ? contents : contents.replace(/<script\b/i, `${script}$&`),
        };
      });
      build.onResolve({ filter: /\.\w+$/ }, ({ path, importer }) => {
        const isLink = /\.(html|css)$/.test(importer) && isPublic(path);
        return isLink ? { path: `./${path.replace(/^\.?\//, "")}`, external: true } : undefined;
      });
    },
  };
}

export function filesOf(outputs: readonly BuildArtifact[]): Map<string, Blob> {
  return new Map(
    outputs.map((file) => [file.path.replaceAll("\\", "/").replace(/^\.\//, ""), file]),
  );
}

/** Bundles the page `index.html` of a game's folder, in memory. Every link in it is relative. */
export async function bundleSite(place: string, mode: "develop" | "release"): Promise<Bundle> {
  const folder = realPath(place);
  const page = join(folder, "index.html");
  if (!existsSync(page)) {
    throw new Error(`There is no index.html in ${folder}. Run this in a game's folder.`);
  }
  const isRelease = mode === "release";
  const { outputs, logs, metafile } = await Bun.build({
    entrypoints: [page],
    target: "browser",
    splitting: true,
    minChunkSize: isRelease ? MIN_CHUNK_BYTES : 0,
    minify: isRelease,
    sourcemap: isRelease ? "none" : "linked",
    define: { "process.env.NODE_ENV": JSON.stringify(isRelease ? "production" : "development") },
    plugins: [
      ...browserPlugins(isRelease),
      publicFiles(folder, isRelease),
      ...(isRelease ? [] : [reportingPlugin(folder)]),
    ],
    metafile: true,
    throw: false,
  });

  const faults = logs.filter((log) => log.level === "error");
  const errors = faults.map(({ message, position }) => {
    if (!position) return message;
    const file = relative(folder, resolve(position.file));
    if (position.line < 1) return `${file}: ${message}`;
    const added = PROLOGUE.exec(position.lineText ?? "")?.[0].length ?? 0;
    const place = `${file}:${position.line}:${position.column - added}`;
    return `${place}: ${message}\n  ${position.lineText?.replace(PROLOGUE, "").trim() ?? ""}`;
  });
  const named = [
    ...Object.keys(metafile?.inputs ?? {}),
    ...faults.map((log) => log.position?.file),
  ];
  const importers = new Map<string, string[]>();
  const entries: string[] = [];
  for (const [importer, { imports }] of Object.entries(metafile?.inputs ?? {})) {
    for (const { path, kind } of imports) {
      const imported = resolve(path);
      if (importer.endsWith(".html") && isScript(path)) entries.push(imported);
      if (kind === "import-statement")
        importers.set(imported, [...(importers.get(imported) ?? []), resolve(importer)]);
    }
  }
  // A page that is a link comes out under the name of the file that it leads to.
  const files = [...filesOf(outputs)].map(
    ([path, file]) => [path === basename(realPath(page)) ? "index.html" : path, file] as const,
  );
  return {
    files: new Map(files),
    importers,
    entries,
    inputs: [page, ...named.flatMap((path) => (path ? [resolve(path)] : []))],
    errors,
  };
}
