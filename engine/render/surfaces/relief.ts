// Layers that give a surface bumps and depth.
import bump from "../../../shaders/surfaces/bump.wgsl" with { type: "text" };
import displacement from "../../../shaders/surfaces/displacement.wgsl" with { type: "text" };
import noiseBump from "../../../shaders/surfaces/noise-bump.wgsl" with { type: "text" };
import parallax from "../../../shaders/surfaces/parallax.wgsl" with { type: "text" };
import triplanar from "../../../shaders/surfaces/triplanar.wgsl" with { type: "text" };
import { texture } from "../../assets/texture.ts";
import { bool, f32, u32 } from "../../ecs/field.ts";
import { defineBuiltInSurface } from "./define-surface.ts";

const METRES = { min: 0, max: 1e6 };
const SIZE = { min: 1e-6, max: 1e6 };

/** Tilts normals, with no tangents. Each Texture has its own scale, and any number of layers mix. */
export const Bump = defineBuiltInSurface(
  "Bump",
  {
    /** Red is the height. */
    heightMap: texture("height"),
    /** Red and green are the rise over one texel, right and down: 128 is level, and 255 is 1. */
    derivativeMap: texture("derivative"),
    /** Metres from black to white. 0 is a texel's width, which looks the same at any scale. */
    depth: f32(0, METRES),
    strength: f32(1, { min: -1e6, max: 1e6 }),
  },
  { file: "surfaces/bump.wgsl", source: bump },
);

/** Bumps from noise in the mesh's own space. It needs no UVs. */
export const NoiseBump = defineBuiltInSurface(
  "NoiseBump",
  {
    /** Metres between the largest bumps, and their height. */
    size: f32(0.2, SIZE),
    depth: f32(0.02, METRES),
    octaves: u32(3, { min: 1, max: 8 }),
  },
  { file: "surfaces/noise-bump.wgsl", source: noiseBump },
);

/** Moves vertices along their normals, and bumps the surface to match. */
export const Displacement = defineBuiltInSurface(
  "Displacement",
  {
    heightMap: texture("height"),
    /** Metres from black to white. */
    depth: f32(0.1, METRES),
    /** The height that stays where it is. */
    midLevel: f32(0.5, { min: 0, max: 1 }),
  },
  { file: "surfaces/displacement.wgsl", source: displacement, reach: ({ depth }) => depth },
);

/** Projects maps along three axes. It needs no UVs. */
export const Triplanar = defineBuiltInSurface(
  "Triplanar",
  {
    colorMap: texture("color"),
    heightMap: texture("height"),
    derivativeMap: texture("derivative"),
    /** In place of the others where the surface faces up. */
    topColorMap: texture("color"),
    topHeightMap: texture("height"),
    /** Metres that a map covers. */
    size: f32(1, SIZE),
    /** Metres from black to white. */
    depth: f32(0.02, METRES),
    /** Higher narrows the blend between the axes. */
    sharpness: f32(6, { min: 1, max: 64 }),
    /** The maps move with the mesh, rather than stand in the world. */
    followsMesh: bool(false),
  },
  { file: "surfaces/triplanar.wgsl", source: triplanar },
);

/** Sinks a flat surface by a height map. Every map on the first UV set follows. */
export const Parallax = defineBuiltInSurface(
  "Parallax",
  {
    heightMap: texture("height"),
    /** Metres from white, which is the mesh itself, down to black. */
    depth: f32(0.05, METRES),
    /** The most along one ray. */
    steps: u32(32, { min: 2, max: 256 }),
  },
  { file: "surfaces/parallax.wgsl", source: parallax },
);
