// What the Add menu offers.
import type { Components, Fields } from "./document.ts";

export interface Recipe {
  readonly name: string;
  /** The engine's, by their short names. */
  readonly components?: Components;
  readonly mesh?: Fields;
  /** Metres above the point at which it is placed. */
  readonly lift?: number;
}

export const PRIMITIVES: Record<string, Fields> = {
  Box: { type: "boxMesh", width: 1, height: 1, depth: 1 },
  Sphere: { type: "sphereMesh", radius: 0.5, segments: 32 },
  Plane: { type: "planeMesh", width: 10, depth: 10, segments: 1 },
  Cylinder: { type: "cylinderMesh", radius: 0.5, topRadius: 0.5, height: 1, segments: 32 },
  Capsule: { type: "capsuleMesh", radius: 0.25, height: 1, segments: 32 },
  Torus: { type: "torusMesh", radius: 0.5, thickness: 0.15, segments: 48 },
};

const DOWNWARDS = { Transform: { rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2].map(Math.fround) } };
const SLANTED = { Transform: { rotation: [-0.4082179, 0.2345697, 0.1093817, 0.8754261] } };

const light = (name: string, component: string, pose: Components = {}): Recipe => ({
  name,
  components: { ...pose, [component]: {} },
  lift: 2,
});

export const CATALOG: Record<string, readonly Recipe[]> = {
  General: [{ name: "Group" }, { name: "Camera", components: { Camera: {} }, lift: 1.6 }],
  Shapes: Object.entries(PRIMITIVES).map(([name, mesh]) => ({
    name,
    mesh,
    lift: name === "Plane" ? 0 : 0.5,
  })),
  Lights: [
    light("Point light", "PointLight"),
    light("Spot light", "SpotLight", DOWNWARDS),
    light("Capsule light", "CapsuleLight"),
    light("Wedge light", "WedgeLight", DOWNWARDS),
    light("Box light", "BoxLight", DOWNWARDS),
    light("Sun", "DirectionalLight", { ...SLANTED, Shadows: {} }),
    light("Ambient light", "AmbientLight"),
  ],
  Effects: [
    { name: "Water", mesh: PRIMITIVES.Plane, components: { Water: {} }, lift: 0.2 },
    { name: "Mirror", components: { Mirror: {} }, lift: 0.01 },
    { name: "Particles", components: { ParticleEmitter: { prewarm: true } } },
    { name: "Sky", components: { Sky: {}, DirectionalLight: {}, Shadows: {} } },
    { name: "Fog", components: { Fog: {} } },
  ],
};
