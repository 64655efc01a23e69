import type { Installable } from "../../app/app.ts";
import { declare } from "../../ecs/definitions.ts";
import { describe, quoteAll } from "../../ecs/messages.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import type { World } from "../../ecs/world.ts";
import type { View } from "../view.ts";
import type { PassContext } from "./pass-context.ts";
import { Passes } from "./pass-list.ts";
import { isHandle, type ResourceHandle } from "./resources.ts";
import { STAGES, type Stage } from "./stages.ts";

export { STAGES, type Stage };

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
  /** Passes, or their names. */
  readonly before?: readonly (string | PassDefinition)[];
  readonly after?: readonly (string | PassDefinition)[];
  /** Runs even if no other pass uses its results. */
  readonly keep?: boolean;
  runIf?(world: World, view: View): boolean;
  run(pass: PassContext): void;
}

/** A checked pass, from `definePass`. */
export interface Pass extends PassDefinition, Installable {}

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
    install: (world, owner) => world.resource(Passes).add(pass, owner),
  });
  return pass;
}
