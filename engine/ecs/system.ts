import { declare } from "./definitions.ts";
import type { Entity } from "./entity.ts";
import { describe, quoteAll } from "./messages.ts";
import type { SystemQueryTerm } from "./query.ts";
import { warnOfUnknown } from "./unknown-options.ts";
import type { World } from "./world.ts";

/**
 * In running order. The three update phases run once per fixed step; `render` runs whenever a
 * picture is drawn; the others run once a frame.
 */
export const PHASES = [
  "input",
  "preUpdate",
  "update",
  "postUpdate",
  "frame",
  "pose",
  "render",
] as const;

/** When a system runs. `preUpdate`, `update` and `postUpdate` make up the fixed step. */
export type Phase = (typeof PHASES)[number];

/** A function that runs in a phase, over the entities that match its query. */
export interface System {
  readonly name: string;
  /** Default `"update"`, the fixed step. */
  readonly phase?: Phase;
  /** Selects the entities that `run` receives. */
  readonly query?: readonly SystemQueryTerm[];
  /** Names of systems that must run later than this one. */
  readonly before?: readonly string[];
  /** Names of systems that must run earlier than this one. */
  readonly after?: readonly string[];
  /** The system is skipped whenever this returns false. */
  runIf?(world: World): boolean;
  run(world: World, entities: readonly Entity[]): void;
}

const OPTIONS = ["name", "phase", "query", "before", "after", "runIf", "run"];

export function phaseOf(system: System): Phase {
  return system.phase ?? "update";
}

export function checkSystem(system: System): void {
  if (typeof system?.name !== "string" || typeof system.run !== "function") {
    throw new Error(`A system needs a name and a run function; got ${describe(system?.name)}.`);
  }
  warnOfUnknown(`The system "${system.name}"`, system, OPTIONS);
  if (!PHASES.includes(phaseOf(system))) {
    const phase = `an unknown phase, ${describe(system.phase)}`;
    throw new Error(`The system "${system.name}" has ${phase}. Use one of ${quoteAll(PHASES)}.`);
  }
}

/** Declares a system, for `app.addSystem`. */
export function defineSystem(system: System): System {
  checkSystem(system);
  return declare("system", system.name, system);
}
