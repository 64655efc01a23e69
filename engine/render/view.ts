import { mat4, vec3 } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { Frustum } from "../math/frustum.ts";
import type { Numbers } from "../math/types.ts";
import type { Gpu } from "./gpu/gpu.ts";
import { windOf } from "./wind.ts";

export interface Lens {
  isOrthographic: boolean;
  near: number;
  far: number;
  /** The picture's half size and centre: at distance 1 in perspective, else in metres. */
  halfWidth: number;
  halfHeight: number;
  centreX: number;
  centreY: number;
}

/** Floats in the `View` struct of common/view.wgsl. */
const UNIFORM_FLOATS = 72;

/** One look at the scene: the camera's, or one that a feature needs. Depth is reversed. */
export class View {
  /** The camera whose settings apply. */
  camera: Entity = NO_ENTITY;
  width = 1;
  height = 1;
  /** Of its textures, whose top left it fills. They stay put while a view's size comes and goes. */
  textureWidth = 1;
  textureHeight = 1;
  /** Linear colour of what is empty. */
  background: Numbers = [0, 0, 0];
  /** Only what lies in front of this world-space plane, (normal, distance), is drawn. */
  clipPlane: Numbers | undefined;
  readonly lens: Lens = {
    isOrthographic: false,
    near: 0.1,
    far: Infinity,
    halfWidth: 1,
    halfHeight: 1,
    centreX: 0,
    centreY: 0,
  };
  /** Rigid: it neither scales nor mirrors. */
  readonly worldFromView = mat4.identity();
  readonly viewFromWorld = mat4.identity();
  readonly clipFromView = mat4.identity();
  readonly clipFromWorld = mat4.identity();
  readonly frustum = new Frustum();
  private readonly uniforms = new Float32Array(UNIFORM_FLOATS);
  private buffer: GPUBuffer | undefined;

  constructor(readonly name: string) {}

  /** Takes the place and direction of `matrix`, leaving out its scale. */
  setPose(matrix: Float32Array): void {
    const backward = vec3.normalize(mat4.getAxis(matrix, 2));
    const right = vec3.normalize(vec3.cross(mat4.getAxis(matrix, 1), backward));
    const pose = mat4.identity(this.worldFromView);
    if (vec3.lengthSq(right) > 0) {
      pose.set(right, 0);
      pose.set(vec3.cross(backward, right), 4);
      pose.set(backward, 8);
    }
    pose.set(matrix.subarray(12, 15), 12);
  }

  /** Derives the rest from the size, the lens and the pose. Call it once in each frame. */
  update(world: World): void {
    const { lens, clipFromView: clip, uniforms } = this;
    const { near, far } = lens;
    clip.fill(0);
    clip[0] = 1 / lens.halfWidth;
    clip[5] = 1 / lens.halfHeight;
    if (lens.isOrthographic) {
      clip[10] = 1 / (far - near);
      clip[12] = -lens.centreX / lens.halfWidth;
      clip[13] = -lens.centreY / lens.halfHeight;
      clip[14] = far / (far - near);
      clip[15] = 1;
    } else {
      clip[8] = lens.centreX / lens.halfWidth;
      clip[9] = lens.centreY / lens.halfHeight;
      clip[10] = near / (far - near);
      clip[11] = -1;
      clip[14] = near * (1 + clip[10]);
    }
    mat4.inverse(this.worldFromView, this.viewFromWorld);
    mat4.multiply(clip, this.viewFromWorld, this.clipFromWorld);
    this.frustum.setFromMatrix(this.clipFromWorld, this.clipPlane);

    const distanceTerms = lens.isOrthographic
      ? [near - far, far, 0, 1]
      : [0, clip[14], 1, clip[10]];
    uniforms.set(this.clipFromWorld, 0);
    uniforms.set(clip.subarray(12), 12);
    uniforms.set(this.worldFromView, 16);
    uniforms.set(this.viewFromWorld, 32);
    uniforms.set([lens.halfWidth, lens.halfHeight, lens.centreX, lens.centreY], 48);
    uniforms.set(distanceTerms, 52);
    uniforms.set([this.width, this.height, near, Math.min(far, 1e30)], 56);
    uniforms.set([Number(lens.isOrthographic), world.time.elapsed, ...windOf(world)], 60);
    uniforms.set(this.clipPlane ?? [0, 0, 0, 1], 64);
    uniforms.set(this.background, 68);
    this.buffer = undefined;
  }

  uniformBuffer(gpu: Gpu): GPUBuffer {
    this.buffer ??= gpu.upload(this.uniforms);
    return this.buffer;
  }
}

/** The views of the frame being drawn. */
export const Views = defineResource("Views", () => ({
  camera: new View("camera"),
  /** Drawn before the camera's. Systems in the render phase fill this anew each frame. */
  others: [] as View[],
  /** The finished picture's size, which the render scale sets the camera's view apart from. */
  output: { width: 1, height: 1 },
}));
