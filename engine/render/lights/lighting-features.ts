import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { type Defines, defineShader, type Shader } from "../gpu/shader.ts";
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

export const LightingFeatures = defineResource("LightingFeatures", (): LightingFeature[] => []);

/** The `optionalReads` of any pass that lights surfaces. */
export function lightingInputs(world: World): ResourceHandle[] {
  return world.resource(LightingFeatures).flatMap(({ inputs = [] }) => inputs);
}

export interface LitShader {
  readonly shader: Shader;
  readonly defines: Defines;
  readonly bind: Bindings;
}

/** Kept, as compiled programs are found by their shader's identity. */
const combinations = new WeakMap<Shader, Map<string, Shader>>();

function combine(base: Shader, modules: Shader[]): Shader {
  const byModules = combinations.get(base) ?? new Map<string, Shader>();
  combinations.set(base, byModules);
  const key = modules.map(({ name }) => name).join();
  const include = [...(base.include ?? []), ...modules];
  const shader = byModules.get(key) ?? defineShader({ ...base, include });
  byModules.set(key, shader);
  return shader;
}

/** `base`, which includes the lighting, with all that the scene's lights and features need. */
export function withLighting(pass: PassContext, base: Shader, lists: BufferHandle): LitShader {
  const { world, view } = pass;
  const modules: Shader[] = [];
  const defines = {
    ...world.resource(Lights).defines,
    PRUNED: lists !== ForwardLists && isPruning(world),
    CLIPPED: view.clipPlane !== undefined,
  };
  const bind = { ...pass.gpu.state(gpuLights), lists };
  for (const feature of world.resource(LightingFeatures)) {
    const setUp = feature.setUp(pass);
    if (!setUp) continue;
    modules.push(feature.module);
    Object.assign(defines, setUp.defines);
    Object.assign(bind, setUp.bind);
  }
  return { shader: combine(base, modules), defines, bind };
}
