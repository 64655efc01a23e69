// Water is drawn by the renderer, and is floated and swum in by physics. Its surface is its
// entity's local y = 0.
import { defineBuiltInComponent } from "../ecs/component.ts";
import { f32, listOf, oneOf, rgb, u32, vec2f } from "../ecs/field.ts";
import { MeshRenderer } from "./mesh-renderer.ts";

const UNIT = { min: 0, max: 1 };
const POSITIVE = { min: 0, max: 1e6 };
/** Of a reflection, as a part of the screen's. */
export const RESOLUTION = { min: 0.05, max: 1 };

export interface Splash {
  /** Metres along the water's own X and Z from its origin. */
  x: number;
  z: number;
  strength: number;
  /** Game seconds. */
  time: number;
}

function isSplash(item: unknown): boolean {
  const { x, z, strength, time } = (item ?? {}) as Splash;
  return [x, z, strength, time].every(Number.isFinite);
}

export const Water = defineBuiltInComponent(
  "Water",
  {
    /** Of deep water under white light. */
    color: rgb("#123f47"),
    /** Seen head-on. Real water has 0.02; 0.1 suits dim skies. */
    reflectance: f32(0.02, UNIT),
    /** The opacity of the thinnest water, and the metres of it that hide everything. */
    minOpacity: f32(0.15, UNIT),
    opaqueDepth: f32(2, { min: 0.001, max: 1e6 }),
    /** Metres that water with no bed reaches down. 0 is half its shorter side, and at least 2. */
    depth: f32(0, POSITIVE),
    /** Metres of depth over which the water fades in from the shore. */
    shoreDepth: f32(0.08, POSITIVE),
    /** Spreads the glints of lights. */
    roughness: f32(0.12, UNIT),
    /** Scales the bending of what lies under the water. */
    refraction: f32(1, { min: 0, max: 10 }),

    /** The ripples' typical slope. 0 is still water. */
    rippleStrength: f32(0.05, UNIT),
    /** Their typical length in metres. */
    wavelength: f32(1, { min: 0.01, max: 1e4 }),
    /** 1 is the speed of real waves. */
    rippleSpeed: f32(0.45, POSITIVE),
    /** Where the eight ripple generators sit. */
    ripplesFrom: oneOf("shore", "anywhere"),
    /** Metres a second along the water's own X and Z, by which ripples and what floats drift. */
    flow: vec2f([0, 0]),
    seed: u32(0),

    /** The contrast of the light's pattern on the bed. */
    caustics: f32(0.7, UNIT),
    /** The least share of light that is thrown back up on to what is near. */
    thrownLight: f32(0.2, UNIT),
    resolution: f32(0.5, RESOLUTION),
    /** The latest splashes. `splash` keeps this. */
    splashes: listOf<Splash>("splashes, as splash() keeps it", isSplash),
  },
  { requires: [MeshRenderer] },
);
