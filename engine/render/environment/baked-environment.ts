import { drawInto } from "../gpu/draw-into.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { generateMipmaps, writeImage } from "../gpu/image-texture.ts";
import { getProgram } from "../gpu/program.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import type { Defines } from "../gpu/shader.ts";
import type { EnvironmentMap } from "./environment-maps.ts";
import { atmosphereShader, captureShader, convolveShader } from "./shaders.ts";

const PICTURE_CUBE_SIZE = 256;
/** A sky is smooth, and may be baked again many times a second. */
const SKY_CUBE_SIZE = 64;
/** The last is roughness 1. */
const SPECULAR_LEVELS = 6;
const DIFFUSE_SIZE = 16;
/** How far any of the sky's values may drift before its light is baked again. */
const SKY_TOLERANCE = 0.004;

/** Panoramas wrap round. */
export const PANORAMA_SAMPLER: GPUSamplerDescriptor = { ...SMOOTH, addressModeU: "repeat" };

interface Cubes {
  /** The surroundings as they are, with plain mipmaps. */
  readonly radiance: GPUTexture;
  /** Each level blurred as by a rougher surface. */
  readonly specular: GPUTexture;
  readonly diffuse: GPUTexture;
}

/** The surroundings on the GPU, prefiltered for lighting. They are baked only when they change. */
export class BakedEnvironment {
  /** A map's own pixels, or the clear sky's colours. */
  source: GPUTexture | undefined;
  cubes: Cubes | undefined;
  private map: EnvironmentMap | undefined;
  private sky: Float32Array | undefined;

  constructor(private readonly gpu: Gpu) {}

  bakeMap(encoder: GPUCommandEncoder, map: EnvironmentMap): void {
    if (map === this.map) return;
    const [{ width, height, data }] = map;
    const isHdr = data instanceof Uint32Array;
    const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
    this.free();
    this.source = this.gpu.createTexture({
      label: "Environment",
      size: [width, height, map.length],
      format: isHdr ? "rgb9e5ufloat" : "rgba8unorm-srgb",
      usage: TEXTURE_BINDING | COPY_DST | (isHdr ? 0 : RENDER_ATTACHMENT),
    });
    for (const [layer, image] of map.entries()) writeImage(this.gpu, this.source, image, layer);

    // Enough samples to meet every source pixel, so that a small sun is neither lost nor doubled.
    const facePixels = map.length > 1 ? width : width / 4;
    const samples = Math.min(Math.ceil((facePixels / PICTURE_CUBE_SIZE) * 1.5), 8);
    this.bakeCubes(encoder, PICTURE_CUBE_SIZE, pictureDefines(map), samples);
    this.map = map;
  }

  bakeSky(encoder: GPUCommandEncoder, sky: Float32Array, hasClouds: boolean): void {
    if (this.sky?.every((value, at) => Math.abs(value - sky[at]) < SKY_TOLERANCE)) return;
    const { gpu } = this;
    if (this.map) this.free();
    this.source ??= this.createTarget([192, 128], 1);
    const uniforms = gpu.upload(sky);
    drawInto(
      gpu,
      encoder,
      { texture: this.source },
      getProgram(gpu, atmosphereShader, { ATMOSPHERE: true }),
      { sky: uniforms },
    );
    this.bakeCubes(encoder, SKY_CUBE_SIZE, { SKY: true, CLOUDS: hasClouds }, 1, uniforms);
    this.sky = sky;
  }

  free(): void {
    for (const texture of [this.source, ...Object.values(this.cubes ?? {})]) {
      if (texture) this.gpu.destroy(texture);
    }
    this.source = undefined;
    this.cubes = undefined;
    this.map = undefined;
    this.sky = undefined;
  }

  private createTarget(size: number[], mipLevelCount: number): GPUTexture {
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const usage = TEXTURE_BINDING | RENDER_ATTACHMENT | COPY_SRC | COPY_DST;
    return this.gpu.createTexture({
      label: "Environment",
      size,
      mipLevelCount,
      format: "rgba16float",
      usage,
    });
  }

  private bakeCubes(
    encoder: GPUCommandEncoder,
    size: number,
    defines: Defines,
    samples: number,
    sky?: GPUBuffer,
  ): void {
    const { gpu, source } = this;
    this.cubes ??= {
      radiance: this.createTarget([size, size, 6], Math.log2(size) + 1),
      specular: this.createTarget([size, size, 6], SPECULAR_LEVELS),
      diffuse: this.createTarget([DIFFUSE_SIZE, DIFFUSE_SIZE, 6], 1),
    };
    const { radiance, specular, diffuse } = this.cubes;
    const sourceSampler = gpu.sampler(PANORAMA_SAMPLER);
    const fill = (
      texture: GPUTexture,
      level: number,
      parameter: number,
      variant: Defines,
    ): void => {
      const program = getProgram(
        gpu,
        texture === radiance ? captureShader : convolveShader,
        variant,
      );
      for (let layer = 0; layer < 6; layer++) {
        const cubeFace = gpu.upload(new Float32Array([layer, texture.width >> level, parameter]));
        const bind = { cubeFace, sky, source, radiance, sourceSampler };
        drawInto(gpu, encoder, { texture, level, layer }, program, bind);
      }
    };

    fill(radiance, 0, samples, defines);
    generateMipmaps(gpu, encoder, radiance);
    encoder.copyTextureToTexture({ texture: radiance }, { texture: specular }, [size, size, 6]);
    for (let level = 1; level < SPECULAR_LEVELS; level++) {
      fill(specular, level, (level / (SPECULAR_LEVELS - 1)) ** 2, {});
    }
    fill(diffuse, 0, 0, { DIFFUSE: true });
  }
}

export function pictureDefines(map: EnvironmentMap): Defines {
  return map.length > 1 ? { CUBE_MAP: true } : { PANORAMA: true };
}

export const bakedEnvironment = (gpu: Gpu): BakedEnvironment => new BakedEnvironment(gpu);
