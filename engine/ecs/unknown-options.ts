import { Log } from "./log.ts";
import { didYouMean, quoteAll } from "./messages.ts";

/** For mistakes in what belongs to no world, such as a mesh. It prints each message once. */
export const consoleLog = new Log();

/** Warns of each key of `options` that is not `known`. Keys that are `excused` go unmentioned. */
export function warnOfUnknown(
  owner: string,
  options: object,
  known: readonly string[],
  excused: readonly string[] = [],
): void {
  for (const name in options) {
    if (known.includes(name) || excused.includes(name)) continue;
    const advice = `It takes: ${quoteAll(known)}.${didYouMean(name, known)}`;
    consoleLog.warn(`${owner} ignores the unknown option "${name}". ${advice}`);
  }
}
