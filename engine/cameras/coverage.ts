// Whether a place on a mesh is drawn, by the rules of geometry/material.wgsl.
import type { Material } from "../assets/material.ts";
import type { Image, Texture } from "../assets/texture.ts";
import type { World } from "../ecs/world.ts";
import { clamp } from "../math/scalar.ts";
import { uvTransform } from "../render/geometry/gpu-textures.ts";
import { MeshRenderer } from "../scene/mesh-renderer.ts";
import type { Crossing } from "../scene/raycast.ts";
import { Water } from "../scene/water.ts";

/** Below this, blending changes no pixel. */
const FAINTEST = 0.5 / 255;
/** A decoded bitmap is read back at no more than this many pixels a side. */
const LARGEST_READ = 2048;

/** An image's alpha is at `bytes[pixel * stride + stride - 1]`. */
interface Alphas {
  readonly width: number;
  readonly height: number;
  readonly bytes: ArrayLike<number>;
  readonly stride: number;
}

const readBack = new WeakMap<Image, Alphas>();

function alphasOf(image: Image): Alphas {
  const { data } = image;
  if ("length" in data) return { width: image.width, height: image.height, bytes: data, stride: 4 };
  const known = readBack.get(image);
  if (known) return known;
  const [width, height] = [image.width, image.height].map((side) => Math.min(side, LARGEST_READ));
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.drawImage(data, 0, 0, width, height);
  const pixels = context.getImageData(0, 0, width, height).data;
  const bytes = new Uint8Array(width * height).map((_, pixel) => pixels[pixel * 4 + 3]);
  const alphas = { width, height, bytes, stride: 1 };
  readBack.set(image, alphas);
  return alphas;
}

function wrap(texel: number, size: number, mode: Texture["options"]["wrapU"]): number {
  if (mode === "clamp") return clamp(texel, 0, size - 1);
  const period = mode === "mirror" ? size * 2 : size;
  const within = texel - Math.floor(texel / period) * period;
  return within < size ? within : period - 1 - within;
}

/** At the texture's full size. */
function sampleAlpha(texture: Texture, u: number, v: number): number {
  const { width, height, bytes, stride } = alphasOf(texture.image);
  const { wrapU, wrapV, filter } = texture.options;
  const rows = uvTransform(texture);
  const x = (rows[0] * u + rows[1] * v + rows[2]) * width - 0.5;
  const y = (rows[4] * u + rows[5] * v + rows[6]) * height - 0.5;
  const alphaAt = (column: number, row: number): number =>
    bytes[(wrap(row, height, wrapV) * width + wrap(column, width, wrapU) + 1) * stride - 1] / 255;
  if (filter === "nearest") return alphaAt(Math.round(x), Math.round(y));
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const across = (row: number): number =>
    alphaAt(left, row) * (left + 1 - x) + alphaAt(left + 1, row) * (x - left);
  return across(top) * (top + 1 - y) + across(top + 1) * (y - top);
}

function alphaOf({ values }: Material, { mesh, vertices, weights }: Crossing): number {
  const mixed = (attribute: Float32Array, size: number, part: number): number =>
    weights.reduce((sum, weight, at) => sum + weight * attribute[vertices[at] * size + part], 0);
  const { opacity, colorMap } = values;
  const alpha = opacity * (mesh.colors ? mixed(mesh.colors, 4, 3) : 1);
  if (!colorMap) return alpha;
  const uvs = colorMap.options.uvSet === 1 ? mesh.secondUvs : mesh.uvs;
  const [u, v] = uvs ? [mixed(uvs, 2, 0), mixed(uvs, 2, 1)] : [0, 0];
  return alpha * sampleAlpha(colorMap, u, v);
}

/** What a material's layers do in their shaders is not known here. */
export function isDrawn(world: World, crossing: Crossing): boolean {
  if (world.has(crossing.entity, Water)) return true;
  const material = world.store(MeshRenderer).material[crossing.entity];
  if (!crossing.isFront && !material?.isDoubleSided) return false;
  if (!material?.isCutOut && !material?.isBlended) return true;
  const alpha = alphaOf(material, crossing);
  if (material.isCutOut && alpha < material.values.alphaCutoff) return false;
  return !material.isBlended || alpha >= FAINTEST;
}
