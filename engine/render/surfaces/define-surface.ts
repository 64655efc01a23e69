import {
  declaredSurfaces,
  type SurfaceCode,
  type SurfaceLayer,
  type SurfaceNeeds,
  type SurfaceType,
} from "../../assets/surface.ts";
import { textureKindOf } from "../../assets/texture.ts";
import type { Inputs, Schema } from "../../ecs/component.ts";
import { declare } from "../../ecs/definitions.ts";
import { quoteAll } from "../../ecs/messages.ts";
import * as layerTools from "../geometry/layer-shader.ts";

const HOOKS = ["surface", "height", "coordinates", "vertex", "light"];
const KINDS = /^([fiu]32|bool|vec\d|quat|color)$/;

function checkCode(name: string, schema: Schema, code: SurfaceCode): string[] {
  if (typeof code?.source !== "string" || typeof code.file !== "string") {
    const advice = 'Import the WGSL with { type: "text" }.';
    throw new Error(`The surface ${name} needs { file, source }, both text. ${advice}`);
  }
  for (const [parameter, field] of Object.entries(schema)) {
    if (KINDS.test(field?.kind) || textureKindOf(field)) continue;
    const kinds = "f32, i32, u32, bool, a vector, rgb or texture";
    throw new Error(`The surface ${name}'s "${parameter}" must be ${kinds}.`);
  }
  const live = code.source.replace(/\/\/.*/g, "");
  const hooks = HOOKS.filter((hook) => new RegExp(`\\bfn\\s+${hook}\\s*\\(`).test(live));
  if (hooks.length === 0)
    throw new Error(`${code.file} has none of the functions ${quoteAll(HOOKS)}.`);
  return hooks;
}

function createSurface<S extends Schema>(
  name: string,
  parameters: S,
  code: SurfaceCode<S>,
  isBuiltIn: boolean,
): SurfaceType<S> {
  const hooks = checkCode(name, parameters, code as SurfaceCode);
  const create = (given: Inputs<S> = {}): SurfaceLayer => ({ type, parameters: given });
  Object.defineProperty(create, "name", { value: name });
  const parts = { schema: parameters, code, hooks, isBuiltIn, tools: layerTools };
  const type = declare("surface", name, Object.assign(create, parts)) as SurfaceType<S>;
  declaredSurfaces.add(type);
  return type;
}

/** Declares WGSL that changes how a material looks. Its `parameters` reach it under that name. */
export function defineSurface<S extends Schema>(
  name: string,
  parameters: S,
  code: SurfaceCode<NoInfer<S>>,
): SurfaceType<S> {
  return createSurface(name, parameters, code, false);
}

/** `defineSurface` for the engine, whose names never clash with a game's. */
export function defineBuiltInSurface<S extends Schema>(
  name: string,
  parameters: S,
  code: SurfaceCode<NoInfer<S>> & SurfaceNeeds,
): SurfaceType<S> {
  return createSurface(name, parameters, code, true);
}
