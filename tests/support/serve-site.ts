import { join } from "node:path";
import { bundleSite } from "../../engine/tools/dev-server/bundle.ts";
import { EXAMPLE_ASSETS } from "./scenes.ts";

/** Serves the release build of a folder's page, with the examples' assets. */
export async function serveSite(folder) {
  const { files } = await bundleSite(folder, "release");
  const fetch = ({ url }) => {
    const path = new URL(url).pathname.slice(1) || "index.html";
    const file = files.get(path) ?? Bun.file(join(EXAMPLE_ASSETS, path));
    return new Response(file, { headers: { "content-type": file.type } });
  };
  return Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
}
