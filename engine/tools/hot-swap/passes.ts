import type { Installable } from "../../app/app.ts";
import { internals, type World } from "../../ecs/world.ts";
import { Passes } from "../../render/graph/pass.ts";
import { Renderer } from "../../render/renderer.ts";

/** A plan holds copies of its passes. */
export function forgetPlan(world: World): void {
  world.resource(Renderer)[internals].graph.plan = undefined;
}

/** Puts `pass` in the place of the one called `name`. With no `pass`, that one just goes. */
export function replacePass(world: World, name: string, pass?: Installable): void {
  const passes = world.resource(Passes);
  const index = passes.findIndex((each) => each.name === name);
  if (index >= 0) passes.splice(index, 1);
  pass?.install(world);
  if (pass && index >= 0) passes.splice(index, 0, ...passes.splice(-1));
  forgetPlan(world);
}
