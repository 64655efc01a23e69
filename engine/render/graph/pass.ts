import type { Installable } from "../../app/app.ts";
import { declare } from "../../ecs/definitions.ts";
import { describe, quoteAll } from "../../ecs/messages.ts";
import { defineResource } from "../../ecs/resource.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import type { World } from "../../ecs/world.ts";
import type { View } from "../view.ts";
import type { PassContext } from "./pass-context.ts";
import { isHandle, type ResourceHandle } from "./resources.ts";

/** In running order. `post` works on HDR `SceneColor`; `display` on the tone-mapped `Output`. */
export const STAGES = [
  "prepare",
  "geometry",
  "lighting",
  "forward",
  "post",
  "toneMap",
  "display",
  "present",
] as const;

export type Stage = (typeof STAGES)[number];

export interface PassDefinition {
  readonly name: string;
  readonly stage: Stage;
  /**
   * `"camera"`, the default, runs for the camera's view alone; `"view"` for every view of the
   * scene; `"frame"` once, before any view.
   */
  readonly scope?: "camera" | "view" | "frame";
  readonly reads?: readonly ResourceHandle[];
  /** Read if an earlier pass writes them. It is asked when the plan is built. */
  optionalReads?(world: World): readonly ResourceHandle[];
  /** Filled anew. One that is also read gets a second texture, so that both can be bound at once. */
  readonly writes?: readonly ResourceHandle[];
  /** Drawn over in place. */
  readonly modifies?: readonly ResourceHandle[];
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  /** Runs even if no other pass uses its results. */
  readonly keep?: boolean;
  runIf?(world: World, view: View): boolean;
  run(pass: PassContext): void;
}

/** A checked pass, from `definePass`. */
export interface Pass extends PassDefinition, Installable {}

export const Passes = defineResource("Passes", (): Pass[] => []);

const OPTIONS = [
  "name",
  "stage",
  "scope",
  "reads",
  "optionalReads",
  "writes",
  "modifies",
  "before",
  "after",
  "keep",
  "runIf",
  "run",
];

/** Declares a step of the render graph, for `app.addPass`. */
export function definePass(definition: PassDefinition): Pass {
  const { name, stage, reads = [], writes = [], modifies = [] } = definition;
  const fail = (problem: string): never => {
    throw new Error(`The pass "${name}" ${problem}.`);
  };
  warnOfUnknown(`The pass "${name}"`, definition, OPTIONS, ["install"]);
  if (typeof definition.run !== "function") fail("has no run function");
  if (!STAGES.includes(stage)) fail(`has the stage ${describe(stage)}; use ${quoteAll(STAGES)}`);
  for (const handle of [...reads, ...writes, ...modifies]) {
    if (!isHandle(handle)) fail(`lists ${describe(handle)}, which is no texture or buffer handle`);
  }
  for (const handle of modifies) {
    if (reads.includes(handle) || writes.includes(handle)) {
      fail(`modifies "${handle.name}", so it must not also list it in reads or writes`);
    }
  }

  const pass: Pass = declare<Pass>("pass", name, {
    ...definition,
    install(world) {
      const passes = world.resource(Passes);
      if (passes.some((other) => other.name === name)) fail("has already been added");
      passes.push(pass);
    },
  });
  return pass;
}
