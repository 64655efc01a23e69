// A web site outside the checkout that has Minamo in its node_modules.
import { expect } from "bun:test";
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import manifest from "../../package.json";
import { GltfBuilder } from "./gltf-builder.ts";
import { EXAMPLE_ASSETS, ROOT, temporaryFolder } from "./scenes.ts";

const VITE = ["node", "node_modules/vite/bin/vite.js"];
const MINAMO = [process.execPath, "node_modules/minamo/engine/tools/cli/main.ts"];
// `bun test` sets this, and Vite would then make a build for development.
const env = { ...process.env, NODE_ENV: undefined, NO_COLOR: "1" };

/** Each writes a page's site into its `dist` folder. */
const BUILD_COMMANDS = {
  Bun: (page) => [...MINAMO, "build", page],
  Vite: (page) => [...VITE, "build", page, "--config", "vite.config.ts"],
  esbuild: (page) => ["node", "build-with-esbuild.js", page, `${page}/dist`],
};

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, "junction");
}

function install(folder, how) {
  const packageAt = (name) => join(folder, "node_modules", name);
  const libraries = how === "copy" ? Object.keys(manifest.dependencies) : [];
  for (const name of [...libraries, "vite", "esbuild"])
    link(join(ROOT, "node_modules", name), packageAt(name));
  if (how === "link") return link(ROOT, packageAt("minamo"));
  for (const path of ["package.json", ...manifest.files])
    cpSync(join(ROOT, path), join(packageAt("minamo"), path), { recursive: true });
}

async function compressedSquare(extension) {
  const builder = new GltfBuilder();
  builder.meshNode("square", builder.quad());
  builder.document.createExtension(extension).setRequired(true);
  await MeshoptEncoder.ready;
  builder.io.registerDependencies({
    "draco3d.encoder": await draco.createEncoderModule(),
    "meshopt.encoder": MeshoptEncoder,
  });
  return builder.io.writeBinary(builder.document);
}

async function addAssets(folder) {
  const write = (path, contents) => Bun.write(join(folder, path), contents);
  await write("yard/public/keeper.glb", Bun.file(join(EXAMPLE_ASSETS, "keeper.glb")));
  await write("content/public/chime.wav", Bun.file(join(EXAMPLE_ASSETS, "chime.wav")));
  await write("content/public/draco.glb", await compressedSquare(KHRDracoMeshCompression));
  await write("content/public/meshopt.glb", await compressedSquare(EXTMeshoptCompression));
  await write("package.json", JSON.stringify({ private: true, type: "module" }));
}

async function startVite(cwd, page) {
  const options = ["--config", "vite.config.ts", "--host", "127.0.0.1", "--port", "0"];
  const child = Bun.spawn([...VITE, page, ...options], { cwd, env, stderr: "inherit" });
  let output = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    output += Buffer.from(chunk);
    const url = /http:\S+(?=\s)/.exec(output)?.[0];
    if (url) return { url, [Symbol.dispose]: () => child.kill() };
  }
  throw new Error(`Vite ended without serving:\n${output}`);
}

/** `how` Minamo is installed: as a "copy", or as a "link" to the checkout. */
export async function createSite(how) {
  const folder = temporaryFolder();
  const cwd = folder.path;
  cpSync(join(ROOT, "tests/browser/bundler-site"), cwd, { recursive: true });
  install(cwd, how);
  await addAssets(cwd);

  async function run(command) {
    const child = Bun.spawn(command, { cwd, env, stderr: "pipe" });
    const output = await Promise.all([child.stdout.text(), child.stderr.text()]);
    expect(await child.exited, output.join("")).toBe(0);
  }

  return {
    path: cwd,
    run,
    /** Gives the folder that was built. */
    async build(bundler, page) {
      const output = join(cwd, page, "dist");
      rmSync(output, { recursive: true, force: true });
      await run(BUILD_COMMANDS[bundler](page));
      return output;
    },
    startVite: (page) => startVite(cwd, page),
    [Symbol.dispose]: folder[Symbol.dispose],
  };
}
