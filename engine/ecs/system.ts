import { declare } from "./definitions.ts";
import type { Entity } from "./entity.ts";
import { describe, quoteAll } from "./messages.ts";
import type { SystemQueryTerm } from "./query.ts";
import { warnOfUnknown } from "./unknown-options.ts";
import type { World } from "./world.ts";

/**
 * In running order. `preUpdate` to `stepEnd` run once per fixed step; `render` runs whenever a
 * picture is drawn; the others run once a frame.
 */
export const PHASES = [
  "input",
  "preUpdate",
  "update",
  "postUpdate",
  "stepEnd",
  "frame",
  "pose",
  "render",
] as const;

/** When a system runs. `preUpdate`, `update`, `postUpdate` and `stepEnd` make up the fixed step. */
export type Phase = (typeof PHASES)[number];

/** A named stretch of one phase. It is in `before` and `after` what all of its systems would be. */
export interface SystemSet {
  readonly name: string;
  /** Default `"update"`. */
  readonly phase?: Phase;
  readonly before?: readonly (string | System | SystemSet)[];
  readonly after?: readonly (string | System | SystemSet)[];
  readonly isSet: true;
}

/** A function that runs in a phase, over the entities that match its query. */
export interface System {
  readonly name: string;
  /** By default that of its set, or else `"update"`, the fixed step. */
  readonly phase?: Phase;
  /** The set that it runs in. */
  readonly set?: SystemSet;
  /** Selects the entities that `run` receives. */
  readonly query?: readonly SystemQueryTerm[];
  /** What must run later than this: systems, sets, or their names. */
  readonly before?: readonly (string | System | SystemSet)[];
  /** What must run earlier than this. */
  readonly after?: readonly (string | System | SystemSet)[];
  /** The system is skipped whenever this returns false. */
  runIf?(world: World): boolean;
  run(world: World, entities: readonly Entity[]): void;
}

const OPTIONS = ["name", "phase", "set", "query", "before", "after", "runIf", "run"];

export function phaseOf({ phase, set }: Pick<System, "phase" | "set">): Phase {
  return phase ?? set?.phase ?? "update";
}

function checkPhase(subject: string, placed: System | SystemSet): void {
  if (PHASES.includes(phaseOf(placed))) return;
  const phase = `an unknown phase, ${describe(placed.phase)}`;
  throw new Error(`${subject} has ${phase}. Use one of ${quoteAll(PHASES)}.`);
}

export function checkSystem(system: System): void {
  if (typeof system?.name !== "string" || typeof system.run !== "function") {
    throw new Error(`A system needs a name and a run function; got ${describe(system?.name)}.`);
  }
  const subject = `The system "${system.name}"`;
  warnOfUnknown(subject, system, OPTIONS);
  checkPhase(subject, system);
  const { set } = system;
  if (set && !(set.isSet && phaseOf(set) === phaseOf(system))) {
    throw new Error(`${subject} needs a set from defineSystemSet, of its own phase.`);
  }
}

/** Declares a set. Systems join it with `set`, and others are placed around it. */
export function defineSystemSet(set: Omit<SystemSet, "isSet">): SystemSet {
  const created: SystemSet = { ...set, isSet: true };
  const subject = `The set ${describe(set.name)}`;
  if (typeof set.name !== "string") throw new Error('Write defineSystemSet({ name: "…" }).');
  warnOfUnknown(subject, set, ["name", "phase", "before", "after"]);
  checkPhase(subject, created);
  return declare("set", set.name, created);
}

/** Declares a system, for `app.addSystem`. */
export function defineSystem(system: System): System {
  checkSystem(system);
  return declare("system", system.name, system);
}
