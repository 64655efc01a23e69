import type { World } from "../../ecs/world.ts";
import { OVER } from "../gpu/blending.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { OpaqueLists, prunedLists } from "../lights/culling.ts";
import { type LightingFeature, lightingInputs, withLighting } from "../lights/lighting-features.ts";
import { transparentsPass } from "../lights/transparents.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import type { View } from "../view.ts";
import { drawReflectors } from "./draw-reflectors.ts";
import { Reflections } from "./reflection-textures.ts";
import type { Reflector } from "./reflectors.ts";
import { underwaterShader, waterDepthShader, waterLightModule, waterShader } from "./shaders.ts";
import { WaterBodies } from "./water-bodies.ts";

function showsWater(world: World, view: View): boolean {
  return world.resource(WaterBodies).bodies.some((body) => body.isInside(view));
}

const WaterDepth = defineTexture("water-depth", { format: "depth32float" });

/** Water is seen at a graze, where a list from the near plane on would hold most of the lights. */
const culling = prunedLists("water-", WaterDepth, showsWater);

const waterDepth = definePass({
  name: "water-depth",
  stage: "geometry",
  scope: "view",
  reads: [GBuffer.depth],
  writes: [WaterDepth],
  runIf: showsWater,
  run(pass) {
    const draw = {
      shader: waterDepthShader,
      depth: WaterDepth,
      bothSides: true,
      bind: { depths: GBuffer.depth },
    };
    drawReflectors(pass, pass.world.resource(WaterBodies).bodies, draw);
  },
});

/** The scene before any water is drawn, for the water to bend. */
const BehindWater = defineTexture("behind-water", { format: "rgba16float" });

/** Transparents are split at the surface: those beyond it are drawn first, and so are seen through it. */
const transparentsBeyond = transparentsPass({
  name: "transparents-beyond-water",
  after: ["mirrors"],
  before: ["water"],
  defines: { BEYOND_WATER: true },
  runIf: showsWater,
});

/** Metres of height within which bodies cannot lie behind each other. */
const SAME_LEVEL = 0.005;

/** The bodies in view, in their order, with neighbours at one height together. */
function levelsOf(bodies: readonly Reflector[], view: View): Reflector[][] {
  const levels: Reflector[][] = [];
  for (const body of bodies) {
    if (!body.isInside(view)) continue;
    const last = levels.at(-1);
    if (last && Math.abs(last[0].plane[3] - body.plane[3]) < SAME_LEVEL) last.push(body);
    else levels.push([body]);
  }
  return levels;
}

const water = definePass({
  name: "water",
  stage: "forward",
  scope: "view",
  after: ["mirrors"],
  before: ["underwater", "transparents"],
  reads: [GBuffer.depth, culling.lists],
  optionalReads: (world) => [Reflections, ...lightingInputs(world)],
  writes: [BehindWater],
  modifies: [SceneColor],
  runIf: showsWater,
  run(pass) {
    const { width, height } = pass.view;
    const [from, to] = [pass.input(SceneColor), pass.output(BehindWater)];
    const lit = withLighting(pass, waterShader, culling.lists);
    const draw = {
      shader: lit.shader,
      color: { target: SceneColor },
      depth: GBuffer.depth,
      bothSides: true,
      // The surface needs the bodies, but takes no light from itself.
      defines: { ...lit.defines, WATER_LIGHT: false },
      bind: { ...lit.bind, behind: BehindWater, depths: GBuffer.depth },
    };
    const { bodies } = pass.world.resource(WaterBodies);
    // Each level takes a fresh copy, so that water is seen through water.
    for (const level of levelsOf(bodies, pass.view)) {
      pass.encoder.copyTextureToTexture({ texture: from }, { texture: to }, [width, height]);
      drawReflectors(pass, bodies, { ...draw, only: level });
    }
  },
});

const underwater = definePass({
  name: "underwater",
  stage: "forward",
  before: ["transparents"],
  reads: [GBuffer.depth, OpaqueLists],
  optionalReads: lightingInputs,
  modifies: [SceneColor],
  runIf: (world) => world.resource(WaterBodies).submergedIn >= 0,
  run(pass) {
    const { shader, defines, bind } = withLighting(pass, underwaterShader, OpaqueLists);
    pass.drawFullscreen(shader, {
      target: SceneColor,
      blend: OVER,
      defines: { ...defines, WATER_LIGHT: false },
      bind: { ...bind, depths: GBuffer.depth },
    });
  },
});

export const waterPasses = [waterDepth, ...culling.passes, transparentsBeyond, water, underwater];

export const waterLighting: LightingFeature = {
  module: waterLightModule,
  setUp({ world, gpu, view }) {
    const waters = world.resource(WaterBodies);
    if (waters.bodies.length === 0) return undefined;
    const defines = {
      WATER_LIGHT: waters.castsLight,
      SPLIT_AT_WATER: showsWater(world, view),
      SUBMERGED: waters.submergedIn >= 0 && !view.clipPlane,
    };
    return { defines, bind: { waters: waters.bufferOn(gpu) } };
  },
};
