import type { Log } from "../../ecs/log.ts";
import { EntityFault } from "../../transform/faults.ts";

/**
 * A live list of the entities' faults that have been logged since `errors` was last read. The game
 * goes on after one, so a test that never looks would otherwise pass.
 */
export function watchFaults(log: Log): string[] {
  const unseen: string[] = [];
  const { report, errors } = log;
  log.report = (level, message, cause) => {
    if (cause instanceof EntityFault) unseen.push(message);
    report(level, message, cause);
  };
  Object.defineProperty(log, "errors", {
    get(): string[] {
      unseen.length = 0;
      return errors;
    },
  });
  return unseen;
}
