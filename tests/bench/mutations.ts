// bun tests/bench/mutations.ts [KIND…]: the time and memory that damaged files can claim.
import { isUnclear, openMutations, READERS } from "../support/mutated-files.ts";

const COUNT = 3000;
const named = process.argv.slice(2);

for (const kind of named.length > 0 ? named : Object.keys(READERS)) {
  const outcomes = await openMutations(kind, COUNT, 2);
  const refused = outcomes.filter(({ error }) => error).length;
  const slowest = Math.max(...outcomes.map(({ milliseconds }) => milliseconds));
  const peak = process.resourceUsage().maxRSS / 1000;
  console.log(
    `${kind}: ${refused} of ${COUNT} refused; slowest ${slowest.toFixed(0)} ms; the process's peak so far ${peak.toFixed(0)} MB`,
  );
  const unclear = outcomes.filter(isUnclear).map(({ error }) => error.message);
  for (const message of new Set(unclear)) console.log(`  Unclear: ${message}`);
  if (unclear.length > 0) process.exitCode = 1;
}
