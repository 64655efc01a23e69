// Spot and point lights' shadows. Each light has a cell of the atlas, three faces wide and two high:
// a narrow spot fills four of them with one view, and anything else takes a cube's six.
import { mat4 } from "wgpu-matrix";
import source from "../../../shaders/shadows/local-shadows.wgsl" with { type: "text" };
import type { Entity } from "../../ecs/entity.ts";
import { without } from "../../ecs/query.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { BOX_FLOATS } from "../../math/bounds.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { getDisplayedMatrix } from "../../transform/world-space.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { DirectionalLight, PointLight, SpotLight } from "../lights/components.ts";
import { Lights } from "../lights/light-list.ts";
import { LIGHT_FLOATS, RANGE } from "../lights/light-writer.ts";
import type { LightingFeature } from "../lights/lighting-features.ts";
import { MAX_SHADOWED_LIGHTS, RenderSettings } from "../settings.ts";
import { View, Views } from "../view.ts";
import { cullCasters, drawCasters, SHADOW_SAMPLER } from "./casters.ts";
import { Shadows } from "./components.ts";

const CELLS_ACROSS = 4;
const WIDEST_SINGLE_VIEW = 1.05;
/** Texels around each face, so that the filter never reads its neighbour. */
const BORDER = 5;
/** Floats in the `LocalShadow` struct of shadows/local-shadows.wgsl: a header, then six faces. */
const FACE_FLOATS = 16;
const SHADOW_FLOATS = 8 + 6 * FACE_FLOATS;

/** +X, −X, +Y, −Y, +Z, −Z. */
const CUBE_POSES = [0, 1, 2, 3, 4, 5].map((face) => {
  const direction = [0, 0, 0].with(face >> 1, face % 2 ? -1 : 1);
  return mat4.cameraAim([0, 0, 0], direction, face >> 1 === 1 ? [0, 0, 1] : [0, 1, 0]);
});

interface Face {
  readonly view: View;
  /** In texels of the atlas. */
  x: number;
  y: number;
  size: number;
}

class ShadowAtlas {
  lightCount = 0;
  faceCount = 0;
  faceSize = 1;
  readonly faces: Face[] = [];
  readonly uniforms = new Float32Array(MAX_SHADOWED_LIGHTS * SHADOW_FLOATS);
  /** Scratch space for choosing lights: packed indices, and how large each light looks. */
  readonly ranking: number[] = [];
  readonly importance: number[] = [];

  get size(): [number, number] {
    const columns = Math.min(this.lightCount, CELLS_ACROSS);
    return [
      columns * 3 * this.faceSize,
      Math.ceil(this.lightCount / CELLS_ACROSS) * 2 * this.faceSize,
    ];
  }

  nextFace(): Face {
    this.faces[this.faceCount] ??= { view: new View("shadow"), x: 0, y: 0, size: 1 };
    return this.faces[this.faceCount++];
  }
}

const Atlas = defineResource("ShadowAtlas", () => new ShadowAtlas());

const LocalShadowMap = defineTexture("shadow-atlas", {
  format: "depth32float",
  shared: true,
  size: (_, world) => world.resource(Atlas).size,
});

const box = new Float32Array(BOX_FLOATS);

/** Leaves in `ranking` the lights that get a shadow. The rest still shine. */
function chooseLights(world: World, atlas: ShadowAtlas): void {
  const { packed, entities, summary } = world.resource(Lights);
  const { camera, others } = world.resource(Views);
  const { priority } = world.store(Shadows);
  const { ranking, importance } = atlas;
  const seesBox = (view: View): boolean => view.frustum.touchesBox(box, 0);
  ranking.length = 0;

  const pointsAndSpots = summary[1];
  for (let index = 0; index < pointsAndSpots; index++) {
    if (!world.has(entities[index], Shadows)) continue;
    let squaredDistance = 0;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = packed[index * LIGHT_FLOATS + axis];
      box[4 + axis] = packed[index * LIGHT_FLOATS + RANGE];
      squaredDistance += (box[axis] - camera.worldFromView[12 + axis]) ** 2;
    }
    if (!seesBox(camera) && !others.some(seesBox)) continue;
    ranking.push(index);
    importance[index] = box[4] / (Math.sqrt(squaredDistance) + box[4]);
  }
  ranking.sort(
    (a, b) => priority[entities[b]] - priority[entities[a]] || importance[b] - importance[a],
  );
  ranking.length = Math.min(ranking.length, world.resource(RenderSettings).values.shadowBudget);
}

function layOutLight(world: World, atlas: ShadowAtlas, slot: number, index: number): void {
  const lights = world.resource(Lights);
  const entity: Entity = lights.entities[index];
  const isSpot = index >= lights.summary[0];
  const angle = isSpot ? world.store(SpotLight).angle[entity] : Math.PI;
  const isCube = angle > WIDEST_SINGLE_VIEW;
  const size = atlas.faceSize * (isCube ? 1 : 2);
  const halfExtent = (isCube ? 1 : Math.tan(angle)) / (1 - (2 * BORDER) / size);
  const range = lights.packed[index * LIGHT_FLOATS + RANGE];
  const pose = getDisplayedMatrix(world, entity);
  const left = (slot % CELLS_ACROSS) * 3 * atlas.faceSize;
  const top = Math.floor(slot / CELLS_ACROSS) * 2 * atlas.faceSize;
  const softness = world.store(Shadows).softness[entity];

  const at = slot * SHADOW_FLOATS;
  atlas.uniforms.set([left, top, size, Number(isCube), softness, (2 * halfExtent) / size], at);
  for (let side = 0; side < (isCube ? 6 : 1); side++) {
    const face = atlas.nextFace();
    const { view } = face;
    face.x = left + (side % 3) * size;
    face.y = top + Math.floor(side / 3) * size;
    face.size = size;
    view.setPose(isCube ? mat4.setTranslation(CUBE_POSES[side], mat4.getTranslation(pose)) : pose);
    view.lens.near = Math.min(0.05, range / 100);
    view.lens.far = range;
    view.lens.halfWidth = halfExtent;
    view.lens.halfHeight = halfExtent;
    cullCasters(world, view);
    atlas.uniforms.set(view.clipFromWorld, at + 8 + side * FACE_FLOATS);
  }
  lights.setShadow(index, slot + 1);
}

export const fitLocalShadows = defineSystem({
  name: "fitLocalShadows",
  phase: "render",
  after: ["cullViews", "collectLights", "findCasters"],
  query: [Shadows, without(DirectionalLight), without(SpotLight), without(PointLight)],
  run(world, misplaced) {
    for (const entity of misplaced) {
      const need = "it needs a DirectionalLight, SpotLight or PointLight";
      world.log.warn(
        `Shadows on ${labelOf(world, entity)} does nothing: ${need}. Meshes cast by default.`,
      );
    }
    const atlas = world.resource(Atlas);
    atlas.faceCount = 0;
    atlas.lightCount = 0;
    if (world.query(Shadows).length === 0) return;

    chooseLights(world, atlas);
    atlas.lightCount = atlas.ranking.length;
    atlas.faceSize = Math.min(world.resource(RenderSettings).values.shadowSize >> 2, 512);
    for (const [slot, index] of atlas.ranking.entries()) layOutLight(world, atlas, slot, index);
  },
});

export const localShadowPass = definePass({
  name: "shadow-atlas",
  stage: "geometry",
  scope: "frame",
  writes: [LocalShadowMap],
  runIf: (world) => world.resource(Atlas).lightCount > 0,
  run(pass) {
    const { faces, faceCount } = pass.world.resource(Atlas);
    pass.render({ depth: LocalShadowMap }, (encoder) => {
      for (const { view, x, y, size } of faces.slice(0, faceCount)) {
        encoder.setViewport(x, y, size, size, 0, 1);
        drawCasters(pass, encoder, view);
      }
    });
  },
});

export const localShadowLighting: LightingFeature = {
  module: defineShader({ name: "shadows/local-shadows.wgsl", source }),
  inputs: [LocalShadowMap],
  setUp(pass) {
    if (!pass.has(LocalShadowMap)) return undefined;
    const { uniforms } = pass.world.resource(Atlas);
    const bind = {
      localShadows: uniforms,
      shadowAtlas: LocalShadowMap,
      atlasSampler: SHADOW_SAMPLER,
    };
    return { defines: { LOCAL_SHADOWS: true }, bind };
  },
};
