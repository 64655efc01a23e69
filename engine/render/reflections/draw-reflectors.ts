import { isMirroring } from "../../math/affine.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { Counts } from "../frame-stats.ts";
import { gpuScene } from "../geometry/gpu-scene.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import type { Shader } from "../gpu/shader.ts";
import type { PassContext, ShaderCall } from "../graph/pass-context.ts";
import type { TextureHandle } from "../graph/resources.ts";
import { TEST_DEPTH_ONLY } from "../lights/transparents.ts";
import { ReflectionPlanes } from "./planes.ts";
import { Reflections } from "./reflection-textures.ts";
import type { Reflector } from "./reflectors.ts";

// Offsets in the `PlanarSurface` struct of reflections/reflector.wgsl.
const SURFACE_FLOATS = 40;
const PLANE = 12;
const CLIP_FROM_WORLD = 16;
const SIZE = 32;
const LAYER = 34;
export const SURFACE_LOOK = 36;

/** A reflector that lies flush with a floor or a wall wins over it. */
const FLUSH_BIAS = { depthBias: 64, depthBiasSlopeScale: 0.1 };

const surfaceData = (): { floats: Float32Array } => ({ floats: new Float32Array() });

export interface ReflectorDraw extends ShaderCall {
  readonly shader: Shader;
  /** The depth is written if there is no colour. */
  readonly color?: { readonly target: TextureHandle; readonly blend?: GPUBlendState };
  readonly depth: TextureHandle;
  readonly bothSides?: boolean;
  /** Leaves the others undrawn. */
  readonly only?: readonly Reflector[];
  /** Fills in the four floats at `at + SURFACE_LOOK`. */
  describe?(reflector: Reflector, floats: Float32Array, at: number): void;
}

function packSurfaces(
  pass: PassContext,
  reflectors: readonly Reflector[],
  draw: ReflectorDraw,
): Float32Array {
  const data = pass.gpu.state(surfaceData);
  if (data.floats.length < reflectors.length * SURFACE_FLOATS) {
    data.floats = new Float32Array(nextPowerOfTwo(reflectors.length) * SURFACE_FLOATS);
  }
  const { floats } = data;
  const { views } = pass.world.resource(ReflectionPlanes);
  for (let index = 0; index < reflectors.length; index++) {
    const reflector = reflectors[index];
    const at = index * SURFACE_FLOATS;
    floats.set(reflector.rows, at);
    floats.set(reflector.plane, at + PLANE);
    floats[at + LAYER] = reflector.layer;
    draw.describe?.(reflector, floats, at);
    if (reflector.layer < 0) continue;
    const { clipFromWorld, width, height } = views[reflector.layer];
    floats.set(clipFromWorld, at + CLIP_FROM_WORLD);
    floats[at + SIZE] = width;
    floats[at + SIZE + 1] = height;
  }
  return floats.subarray(0, reflectors.length * SURFACE_FLOATS);
}

/** Draws those of `reflectors` that are in view, each with its index as its instance. */
export function drawReflectors(
  pass: PassContext,
  reflectors: readonly Reflector[],
  draw: ReflectorDraw,
): void {
  const { color, depth } = draw;
  // Reflectors do not reflect each other: in a reflection they show the environment.
  const CLIPPED = pass.view.clipPlane !== undefined;
  const PLANAR = pass.has(Reflections) && !CLIPPED;
  const program = pass.program(draw.shader, { ...draw.defines, CLIPPED, PLANAR });
  const surfaces = packSurfaces(pass, reflectors, draw);
  const bindGroup = pass.bindGroup(program, 0, {
    ...draw.bind,
    surfaces,
    reflections: Reflections,
    bilinear: SMOOTH,
  });
  const targets = color && [{ format: pass.output(color.target).format, blend: color.blend }];
  const depthStencil = { ...TEST_DEPTH_ONLY, ...(color && FLUSH_BIAS), depthWriteEnabled: !color };
  const pipelines = new Map<number, GPURenderPipeline>();

  pass.render({ colors: color && [color.target], depth }, (encoder) => {
    encoder.setBindGroup(0, bindGroup);
    for (let index = 0; index < reflectors.length; index++) {
      const reflector = reflectors[index];
      if (!(draw.only?.includes(reflector) ?? reflector.isInside(pass.view))) continue;
      const { layout, vertices, indices, indexFormat } = pass.gpu
        .state(gpuScene)
        .meshOf(reflector.mesh);
      const isMirrored = isMirroring(reflector.rows, 0);
      const key = layout.arrayStride * (isMirrored ? -1 : 1);
      const pipeline =
        pipelines.get(key) ??
        program.renderPipeline({
          buffers: [{ ...layout, attributes: Array.from(layout.attributes).slice(0, 1) }],
          targets,
          depthStencil,
          primitive: {
            cullMode: draw.bothSides ? "none" : "back",
            frontFace: isMirrored ? "cw" : "ccw",
          },
        });
      pipelines.set(key, pipeline);
      encoder.setPipeline(pipeline);
      encoder.setVertexBuffer(0, vertices);
      encoder.setIndexBuffer(indices, indexFormat);
      encoder.drawIndexed(reflector.mesh.indices.length, 1, 0, 0, index);
      pass.world.resource(Counts).drawCalls++;
    }
  });
}
