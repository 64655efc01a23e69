import { join } from "node:path";
import { ROOT } from "./scenes.ts";

export async function runBun(args, { cwd = ROOT, env = {} } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, stdout: "pipe", stderr: "pipe" };
  const child = Bun.spawn([process.execPath, ...args], options);
  const [stdout, stderr, code] = await Promise.all([
    child.stdout.text(),
    child.stderr.text(),
    child.exited,
  ]);
  return { stdout, stderr, code };
}

export const runMinamo = (args, options) =>
  runBun([join(ROOT, "engine/tools/cli/main.ts"), ...args], options);

/** Runs `bun dev` on a free port until disposed. */
export async function runDevScript(cwd) {
  const env = { ...process.env, PORT: "0" };
  const child = Bun.spawn([process.execPath, "dev"], {
    cwd,
    env,
    stderr: "ignore",
    detached: true,
  });
  const stop = () => (process.platform === "win32" ? child.kill() : process.kill(-child.pid));
  let output = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    output += Buffer.from(chunk);
    const url = /http:\S+(?=\s)/.exec(output)?.[0];
    if (url) return { url, [Symbol.dispose]: stop };
  }
  throw new Error(`bun dev ended without serving:\n${output}`);
}
