// A whole feature in a plugin. A game imports `Sonar`, and the rest is set up when it is first used.
import {
  defineComponent,
  definePass,
  definePlugin,
  defineShader,
  defineSystem,
  f32,
  GBuffer,
  getDisplayedMatrix,
  rgb,
  SceneColor,
  shaderModules,
  Transform,
} from "minamo";
import source from "../../shaders/examples/sonar.wgsl" with { type: "text" };
import { duration } from "./duration.ts";

const sonarPlugin = definePlugin(
  (app) => {
    app.addSystem(spreadPings);
    app.addPass(drawPings);
  },
  { name: "sonar" },
);

/** Sends rings of light out over whatever stands around the entity. */
export const Sonar = defineComponent(
  "Sonar",
  {
    period: duration("2 s"),
    /** Metres. */
    reach: f32(8, { min: 0 }),
    color: rgb("#37e6ff"),
    /** How far the present ring has got, from 0 to 1. */
    progress: f32(0, { min: 0, max: 1 }),
  },
  { requires: [Transform], plugin: sonarPlugin },
);

const spreadPings = defineSystem({
  name: "spreadPings",
  query: [Sonar],
  run(world, entities) {
    const { period, progress } = world.store(Sonar);
    for (const entity of entities) {
      progress[entity] = (progress[entity] + world.time.delta / period[entity]) % 1;
    }
  },
});

const shader = defineShader({
  name: "sonar.wgsl",
  source,
  include: [shaderModules.fullscreen, shaderModules.view],
});

const ADD: GPUBlendState = {
  color: { srcFactor: "one", dstFactor: "one" },
  alpha: { srcFactor: "zero", dstFactor: "one" },
};

const drawPings = definePass({
  name: "sonar",
  stage: "post",
  before: ["bloom"],
  reads: [GBuffer.depth],
  modifies: [SceneColor],
  runIf: (world) => world.query(Sonar).length > 0,
  run(pass) {
    for (const entity of pass.world.query(Sonar)) {
      const { reach, color, progress } = pass.world.get(entity, Sonar);
      const centre = getDisplayedMatrix(pass.world, entity).subarray(12, 15);
      const ping = new Float32Array([...centre, reach * progress, ...color, 1 - progress]);
      pass.drawFullscreen(shader, {
        target: SceneColor,
        blend: ADD,
        bind: { depths: GBuffer.depth, ping },
      });
    }
  },
});
