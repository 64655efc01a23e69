import { definePlugin } from "../app/app.ts";
import { defineSystem, type Phase, type System } from "../ecs/system.ts";
import { internals } from "../ecs/world.ts";
import { Input } from "./input.ts";
import { orbitCameras } from "./orbit-camera.ts";

function enter(name: string, phase: Phase, span: "frame" | "step" | "restOfFrame"): System {
  return defineSystem({
    name,
    phase,
    run: (world) => world.resource(Input)[internals](span, world.time.scale === 0),
  });
}

export const inputPlugin = definePlugin((app) => {
  app.addSystem(
    enter("readFrameInput", "input", "frame"),
    enter("readStepInput", "preUpdate", "step"),
    enter("resumeFrameInput", "frame", "restOfFrame"),
    orbitCameras,
  );
});
