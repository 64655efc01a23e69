import { definePlugin } from "../app/app.ts";
import type { Phase, System } from "../ecs/system.ts";
import { internals } from "../ecs/world.ts";
import { Input } from "./input.ts";

function enter(name: string, phase: Phase, span: "frame" | "step" | "restOfFrame"): System {
  return {
    name,
    phase,
    run: (world) => world.resource(Input)[internals].enter(span, world.time.scale === 0),
  };
}

export const inputPlugin = definePlugin((app) => {
  app.addSystem(
    enter("readFrameInput", "input", "frame"),
    enter("readStepInput", "preUpdate", "step"),
    enter("resumeFrameInput", "frame", "restOfFrame"),
  );
});
