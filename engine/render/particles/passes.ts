import source from "../../../shaders/particles/draw.wgsl" with { type: "text" };
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { parseColor } from "../../math/color.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { OriginListeners } from "../../transform/origin-shifts.ts";
import { JumpListeners } from "../../transform/transform-state.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { getDisplayedMatrix } from "../../transform/world-space.ts";
import { Counts } from "../frame-stats.ts";
import { samplerOf, textureOf } from "../geometry/gpu-textures.ts";
import { OVER } from "../gpu/blending.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import type { PassContext } from "../graph/pass-context.ts";
import { HiddenFlags } from "../hidden.ts";
import { ForwardLists } from "../lights/culling.ts";
import { lightingInputs, withLighting } from "../lights/lighting-features.ts";
import { lightingModule } from "../lights/shaders.ts";
import { TEST_DEPTH_ONLY } from "../lights/transparents.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { ParticleEmitter } from "./components.ts";
import { CURVE_KEYS, type Emission, MOST_PARTICLES, originOf } from "./emission.ts";
import { Emissions, hasPlace } from "./emissions.ts";
import { particleModule, rings, simulate } from "./simulate.ts";

const shader = shadersIn("particles")("draw", source, particleModule, lightingModule);

interface Active {
  readonly emission: Emission;
  /** Shared by the views that see it. */
  look?: GPUBuffer;
}

const Particles = defineResource("Particles", () => ({
  /** The emitters that have particles this frame. */
  active: [] as Active[],
}));

function hasEmitters(world: World): boolean {
  const { byEntity, parted } = world.resource(Emissions);
  return byEntity.size + parted.size > 0;
}

const simulatePass = definePass({
  name: "simulate-particles",
  stage: "prepare",
  scope: "frame",
  keep: true,
  runIf: hasEmitters,
  run(pass) {
    const { world } = pass;
    const particles = world.resource(Particles);
    particles.active = [];
    const emissions = world.resource(Emissions);
    for (const [entity, emission] of emissions.byEntity) {
      if (!hasPlace(world, entity)) continue;
      emission.settings = getUsable(world, entity, ParticleEmitter);
      const pose = getDisplayedMatrix(world, entity);
      if (simulate(pass, emission, pose, emissions.jumpTimeOf(entity)) > MOST_PARTICLES) {
        const owner = `The ParticleEmitter of ${labelOf(world, entity)}`;
        world.log.warn(`${owner} has room for ${MOST_PARTICLES} particles. The oldest go early.`);
      }
      if (emission.isBusy && !world.resource(HiddenFlags)[entity])
        particles.active.push({ emission });
    }
    emissions.jumps.clear();
    emissions.forgetSpent();
    for (const emission of emissions.parted.keys()) {
      simulate(pass, emission, emission.pose as Float32Array);
      if (emission.isBusy) particles.active.push({ emission });
    }
  },
});

/** The `Look` struct of particles/draw.wgsl. */
function packLook({ emission: { settings, pose } }: Active): Float32Array {
  const { color, size, opacity } = settings;
  const floats = new Float32Array(12 + CURVE_KEYS * 8);
  if (settings.follows && pose) floats.set(originOf(pose));
  floats.set([settings.glow, color.length, size.length, opacity.length], 3);
  floats[7] = Number(settings.look !== "glow");
  floats.set([settings.softness, settings.stretch, settings.spin, settings.sizeVariation], 8);
  for (let key = 0; key < CURVE_KEYS; key++) {
    if (key < color.length) floats.set(parseColor(color[key]) ?? [], 12 + key * 4);
    floats.set([size[key] ?? 0, opacity[key] ?? 0], 12 + (CURVE_KEYS + key) * 4);
  }
  return floats;
}

function draw(pass: PassContext, encoder: GPURenderPassEncoder, shown: readonly Active[]): void {
  const { gpu } = pass;
  const lit = withLighting(pass, shader, ForwardLists);
  const targets = [{ format: pass.output(SceneColor).format, blend: OVER }];
  for (const active of shown) {
    const { sprite, look } = active.emission.settings;
    const ring = gpu.state(rings).find(active.emission);
    if (!ring) continue;
    const own = {
      TEXTURED: sprite !== null,
      LIT: look === "lit",
      TRANSLUCENT: true,
      DIFFUSE_ONLY: true,
    };
    const program = pass.program(lit.shader, { ...lit.defines, ...own });
    active.look ??= gpu.upload(packLook(active));
    const bind = {
      ...lit.bind,
      ...(sprite && {
        sprite: textureOf(gpu, sprite.image, true, 0),
        spriteSampler: samplerOf(gpu, sprite),
      }),
      look: active.look,
      particles: ring.buffer,
      depths: GBuffer.depth,
    };
    encoder.setPipeline(program.renderPipeline({ targets, depthStencil: TEST_DEPTH_ONLY }));
    encoder.setBindGroup(0, pass.bindGroup(program, 0, bind));
    encoder.draw(ring.capacity * 6);
    pass.world.resource(Counts).drawCalls++;
  }
}

const drawPass = definePass({
  name: "particles",
  stage: "forward",
  scope: "view",
  after: ["transparents", "mirrors?", "water?", "underwater?"],
  reads: [GBuffer.depth, ForwardLists],
  optionalReads: lightingInputs,
  modifies: [SceneColor],
  runIf: hasEmitters,
  run(pass) {
    const { frustum, viewFromWorld: toView } = pass.view;
    const depthOf = ({ emission: { box } }: Active): number =>
      toView[2] * box[0] + toView[6] * box[1] + toView[10] * box[2];
    const shown = pass.world
      .resource(Particles)
      .active.filter(({ emission }) => frustum.touchesBox(emission.box, 0))
      .sort((a, b) => depthOf(a) - depthOf(b));
    if (shown.length === 0) return;
    pass.render({ colors: [SceneColor], depth: GBuffer.depth }, (encoder) =>
      draw(pass, encoder, shown),
    );
  },
});

export const particlesPlugin = definePresentationPlugin("particles", (app) => {
  app.addPass(simulatePass, drawPass);
  app.extend(JumpListeners, (world, entity) => world.resource(Emissions).noteJump(entity));
  app.extend(OriginListeners, (world, offset, isShifted) =>
    world.resource(Emissions).shift(offset, isShifted),
  );
});
