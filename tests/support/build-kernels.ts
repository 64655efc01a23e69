// Compiles the AssemblyScript kernels. Run directly, it rewrites the committed .wasm files.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import asc from "assemblyscript/asc";

const root = join(import.meta.dir, "../..");

const POSES = "engine/animation/kernel/poses";
export const KERNELS = [
  "engine/transform/kernel/transforms",
  POSES,
  "engine/render/geometry/kernel/visibility",
];

const OPTIONS = ["-O3", "--runtime", "stub", "--noAssert", "--enable", "simd", "--use", "abort="];

// Calls between vector helpers cost more than their bodies. The decorator that inlines them is not
// valid TypeScript, so it is added here and the sources stay open to the formatter.
function readInlined(name, directory) {
  try {
    const source = readFileSync(resolve(directory, name), "utf8");
    return source.replace(/^(export )?function /gm, "@inline $&");
  } catch {
    return null;
  }
}

export async function compileKernel(kernel) {
  let binary = null;
  const memory = kernel === POSES ? [] : ["--importMemory"];
  const { error, stderr } = await asc.main(
    [`${kernel}.as.ts`, "--baseDir", root, "--outFile", "kernel.wasm", ...OPTIONS, ...memory],
    {
      readFile: readInlined,
      writeFile: (_, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`${kernel}: ${error.message}\n${stderr}`);
  return binary;
}

if (import.meta.main) {
  for (const kernel of KERNELS) {
    const size = await Bun.write(join(root, `${kernel}.wasm`), await compileKernel(kernel));
    console.log(`${kernel}.wasm: ${size} bytes`);
  }
}
