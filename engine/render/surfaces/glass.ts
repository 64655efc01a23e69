import backdrop from "../../../shaders/surfaces/backdrop.wgsl" with { type: "text" };
import source from "../../../shaders/surfaces/glass.wgsl" with { type: "text" };
import { texture } from "../../assets/texture.ts";
import { bool, f32, rgb } from "../../ecs/field.ts";
import type { Draws } from "../geometry/draw-list.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { generateMipmaps } from "../gpu/image-texture.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import type { Bindings, PassContext } from "../graph/pass-context.ts";
import { DrawSplitters, type TransparentRun } from "../lights/transparents.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { defineBuiltInSurface } from "./define-surface.ts";

/** The farthest glass gets a copy of the scene, and so do this many of the nearest draws. */
const FRESH_COPIES = 3;
const MOST_LEVELS = 7;

const backdrops = (gpu: Gpu): AgingCache<string, GPUTexture> =>
  gpu.createCache((old) => gpu.destroy(old));

function backdropFor(pass: PassContext, isStale: boolean): Bindings {
  const { gpu, encoder } = pass;
  const scene = pass.input(SceneColor);
  const { width, height, format } = scene;
  const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
  const create = (): GPUTexture =>
    gpu.createTexture({
      label: "Behind glass",
      size: [width, height],
      format,
      mipLevelCount: Math.min(MOST_LEVELS, 32 - Math.clz32(Math.max(width, height))),
      usage: TEXTURE_BINDING | COPY_DST | RENDER_ATTACHMENT,
    });
  const key = `${width}×${height}`;
  const copy = gpu.state(backdrops).find(key) ?? gpu.state(backdrops).add(key, create());
  if (isStale) {
    encoder.copyTextureToTexture({ texture: scene }, { texture: copy }, [width, height]);
    generateMipmaps(gpu, encoder, copy);
  }
  return { backdrop: copy, backdropSampler: SMOOTH, backdropDepths: GBuffer.depth };
}

/** Glass binds more than other materials do, so the two never share a run. */
function splitAtGlass(pass: PassContext, { count, batches }: Draws): TransparentRun[] {
  const isGlass = batches.map(({ material }) =>
    material.values.surface.some(({ type }) => type === Glass),
  );
  const glassDraws = isGlass.flatMap((flag, draw) => (flag ? [draw] : []));
  const fresh = new Set([glassDraws[0], ...glassDraws.slice(-FRESH_COPIES)]);
  const starts = [...isGlass.keys()].filter(
    (draw) => isGlass[draw] !== isGlass[draw - 1] || fresh.has(draw),
  );
  return starts.map((first, index) => ({
    range: [first, starts[index + 1] ?? count],
    prepare: isGlass[first] ? () => backdropFor(pass, fresh.has(first)) : undefined,
  }));
}

/** Refracts what is behind it, tinted by the material's colour and blurred by its roughness. */
export const Glass = defineBuiltInSurface(
  "Glass",
  {
    /** The index of refraction. */
    ior: f32(1.5, { min: 1, max: 1000 }),
    /** Parts the colours. It is 20 over the Abbe number: about 0.3 for windows, 2 for rutile. */
    dispersion: f32(0, { min: 0, max: 40 }),
    /** How far a ray goes inside, in the mesh's units. 0 is a thin pane, which bends nothing. */
    thickness: f32(0.5, { min: 0, max: 1e6 }),
    /** The share of the surface that is clear, times the map's red. */
    transmission: f32(1, { min: 0, max: 1 }),
    transmissionMap: texture("data"),
    /** What white becomes after that many metres inside. */
    absorptionColor: rgb([1, 1, 1]),
    absorptionDistance: f32(1, { min: 1e-6, max: 1e30 }),
    /** False refracts the environment alone. */
    showsScene: bool(true),
  },
  {
    file: "surfaces/glass.wgsl",
    source,
    include: [{ name: "surfaces/backdrop.wgsl", source: backdrop }],
    plugin: definePresentationPlugin("glass", (app) => app.extend(DrawSplitters, splitAtGlass)),
  },
);
