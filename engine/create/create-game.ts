import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { cp, rm } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import engine from "../../package.json" with { type: "json" };
import engineConfig from "../../tsconfig.json" with { type: "json" };

/** A checkout, or an installed package. */
const PACKAGE = join(import.meta.dir, "../..");
const TARBALL = `vendor/minamo-${engine.version}.tgz`;
/** What an otherwise empty folder may hold. */
const HARMLESS = [".git", ".DS_Store", "Thumbs.db"];

function runBun(args: string[], cwd: string): string | undefined {
  const { success, stderr } = Bun.spawnSync([process.execPath, ...args], { cwd });
  return success ? undefined : stderr.toString().trim();
}

function contentsOf(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).filter((name) => !HARMLESS.includes(name)) : [];
}

function manifestFor(folder: string): object {
  const words = basename(folder)
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ["game"];
  const name = words.join("-");
  return {
    // A package named like the engine would resolve the engine's imports to itself.
    name: name === engine.name ? `${name}-game` : name,
    private: true,
    type: "module",
    scripts: { dev: "minamo dev", build: "minamo build", test: "bun test", typecheck: "tsc" },
    dependencies: { minamo: `file:${TARBALL}` },
    devDependencies: {
      "bun-types": engine.dependencies["bun-types"],
      typescript: engine.devDependencies.typescript,
    },
  };
}

async function writeProject(folder: string): Promise<void> {
  const writeJson = (name: string, value: object): Promise<number> =>
    Bun.write(join(folder, name), `${JSON.stringify(value, null, 2)}\n`);
  const compilerOptions = {
    ...engineConfig.compilerOptions,
    paths: undefined,
    checkJs: undefined,
    jsx: undefined,
    jsxImportSource: undefined,
    types: ["bun-types"],
  };

  // `cp` refuses to write into a link to a folder.
  const place = existsSync(folder) ? realpathSync(folder) : folder;
  await cp(join(import.meta.dir, "template"), place, { recursive: true });
  await cp(join(PACKAGE, "examples/public/keeper.glb"), join(folder, "public/keeper.glb"));
  await writeJson("package.json", manifestFor(folder));
  await writeJson("tsconfig.json", { compilerOptions, include: ["src", "tests"] });
  await Bun.write(join(folder, ".gitignore"), "node_modules/\ndist/\n");

  // The engine is on no registry. A packed copy lets the game move, and outlive this one.
  const failure = runBun(
    ["pm", "pack", "--quiet", "--destination", join(folder, "vendor")],
    PACKAGE,
  );
  if (failure !== undefined) throw new Error(`Could not pack the engine.\n${failure}`);
}

export async function createGame(path: string, { install }: { install: boolean }): Promise<void> {
  const folder = resolve(path);
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new Error(`${path} is a file.`);
  if (contentsOf(folder).length > 0) throw new Error(`${path} is not empty. Choose a new folder.`);

  try {
    await writeProject(folder);
  } catch (error) {
    for (const name of contentsOf(folder)) await rm(join(folder, name), { recursive: true });
    throw error;
  }
  const failure = install ? runBun(["install"], folder) : undefined;
  if (failure !== undefined) {
    throw new Error(`The game is in ${path}, but bun install failed there.\n${failure}`);
  }
}
