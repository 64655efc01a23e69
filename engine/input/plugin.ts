import { defineBuiltInPlugin } from "../app/plugin.ts";
import type { Phase, System } from "../ecs/system.ts";
import { Input } from "./input.ts";
import { internals } from "./internals.ts";

function enter(name: string, phase: Phase, span: "frame" | "step" | "restOfFrame"): System {
  return {
    name,
    phase,
    run: (world) => world.resource(Input)[internals].enter(span, world.time.scale === 0),
  };
}

/** Shows each press to exactly one frame and one fixed step. */
export const inputPlugin = defineBuiltInPlugin("input", (app) => {
  app.addSystem(
    enter("readFrameInput", "input", "frame"),
    enter("readStepInput", "preUpdate", "step"),
    enter("resumeFrameInput", "frame", "restOfFrame"),
  );
});
