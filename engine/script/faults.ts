import type { Entity } from "../ecs/entity.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "../transform/hierarchy.ts";

/** Of one fault, so that a crowd with one bug does not bury everything else. */
const MOST_REPORTS = 5;
const FRAME = /(?:\(|@|at (?:async )?)([^()@]+:\d+:\d+)\)?$/;

/** Each `file:line:column` of the error's stack, or of its cause's, innermost first. */
export function framesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  if (error.cause instanceof Error) return framesOf(error.cause);
  return (error.stack ?? "").split("\n").flatMap((line) => FRAME.exec(line)?.[1] ?? []);
}

/** Where the game's own code was. In a bundle every frame looks alike, so it is the innermost. */
function placeOf(error: unknown): string | undefined {
  const [here = ""] = framesOf(new Error());
  const engine = /^(.*[\\/])script[\\/]faults\.ts/.exec(here)?.[1];
  const isTheGames = (frame: string): boolean =>
    !engine || !(frame.startsWith(engine) || /^(native|unknown)|node_modules/.test(frame));
  return framesOf(error).find(isTheGames);
}

/** Tells of the faults of one script. */
export class FaultReports {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly world: World,
    private readonly script: string,
  ) {}

  report(entity: Entity, hook: string, error: unknown): void {
    const place = placeOf(error);
    const fault = `threw in ${hook}${place ? `, at ${place}` : ""}`;
    const count = (this.counts.get(fault) ?? 0) + 1;
    this.counts.set(fault, count);
    if (count > MOST_REPORTS + 1) return;
    const owner = count > MOST_REPORTS ? "further entities" : labelOf(this.world, entity);
    const message = `The script ${this.script} of ${owner} ${fault}, and is paused`;
    this.world.log.error(`${message}: ${messageOf(error)}`, error);
  }

  forget(): void {
    this.counts.clear();
  }
}
