import { defineExtension } from "../../ecs/extension.ts";
import type { World } from "../../ecs/world.ts";
import { SurfacesInUse } from "../geometry/surfaces-in-use.ts";
import { type Defines, type Shader, withModule } from "../gpu/shader.ts";
import type { Bindings, PassContext } from "../graph/pass-context.ts";
import type { BufferHandle, ResourceHandle } from "../graph/resources.ts";
import { ForwardLists, isPruning } from "./culling.ts";
import { gpuLights } from "./gpu-lights.ts";
import { Lights } from "./light-list.ts";

/** Something that adds to the lighting of every surface, through a hook in lights/lighting.wgsl. */
export interface LightingFeature {
  readonly module: Shader;
  /** What it binds from the render graph. */
  readonly inputs?: readonly ResourceHandle[];
  /** Undefined while the scene does not use the feature, whose module is then not compiled in. */
  setUp(pass: PassContext): { defines: Defines; bind: Bindings } | undefined;
}

export const LightingFeatures = defineExtension<LightingFeature>("LightingFeatures");

/** The `optionalReads` of any pass that lights surfaces. */
export function lightingInputs(world: World): ResourceHandle[] {
  return world.extensions(LightingFeatures).flatMap(({ inputs = [] }) => inputs);
}

export interface LitShader {
  readonly shader: Shader;
  readonly defines: Defines;
  readonly bind: Bindings;
}

/** `base`, which includes the lighting, with all that the scene's lights and features need. */
export function withLighting(pass: PassContext, base: Shader, lists: BufferHandle): LitShader {
  const { world, view } = pass;
  let shader = base;
  const defines = {
    ...world.resource(Lights).defines,
    ...world.resource(SurfacesInUse).defines,
    PRUNED: lists !== ForwardLists && isPruning(world),
    CLIPPED: view.clipPlane !== undefined,
  };
  const bind = { ...pass.gpu.state(gpuLights), lists };
  for (const feature of world.extensions(LightingFeatures)) {
    const setUp = feature.setUp(pass);
    if (!setUp) continue;
    shader = withModule(shader, feature.module);
    Object.assign(defines, setUp.defines);
    Object.assign(bind, setUp.bind);
  }
  return { shader, defines, bind };
}
