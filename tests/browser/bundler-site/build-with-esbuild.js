// Builds the page in the first argument's folder into the second's.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { minamo } from "minamo/esbuild";

const [page, site] = process.argv.slice(2);
await build({
  entryPoints: [`${page}/main.ts`],
  outdir: `${site}/scripts`,
  // Files at different depths, so that a path that is relative to the wrong one is found out.
  chunkNames: "chunks/[name]-[hash]",
  assetNames: "files/deep/[name]-[hash]",
  bundle: true,
  format: "esm",
  splitting: true,
  minify: true,
  plugins: [minamo()],
});
if (existsSync(`${page}/public`)) cpSync(`${page}/public`, site, { recursive: true });
const html = readFileSync(`${page}/index.html`, "utf8");
writeFileSync(`${site}/index.html`, html.replace("./main.ts", "./scripts/main.js"));
