// The three tools by name, for the command line and the editor.
import { deriveTexture } from "./derive.ts";
import { flattenTexture } from "./flatten.ts";
import { matchTexture } from "./match.ts";
import type { Raster } from "./raster.ts";

/** Images are given by path. */
export interface TextureJob {
  readonly tool: string;
  readonly image: string;
  readonly template?: string;
  readonly mask?: string;
  readonly templateMask?: string;
  readonly degree?: number;
  readonly blur?: number;
  readonly seed?: number;
  readonly scale?: number;
  readonly tiles?: boolean;
}

export async function runTextureJob(
  job: TextureJob,
  read: (path: string) => Promise<Raster>,
): Promise<Raster> {
  const rasters: (Raster | undefined)[] = [];
  // One at a time, as each takes several times its size to decode.
  for (const path of [job.image, job.template, job.mask, job.templateMask])
    rasters.push(path ? await read(path) : undefined);
  const [image, template, mask, templateMask] = rasters;
  if (!image) throw new Error("There is no image to work on.");
  if (job.tool === "derive") return deriveTexture(image, job);
  if (job.tool === "flatten") return flattenTexture(image, { ...job, mask });
  if (!template) throw new Error("Matching needs a template.");
  return matchTexture(image, template, { ...job, mask, templateMask });
}
