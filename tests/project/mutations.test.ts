import { expect, test } from "bun:test";
import { isUnclear, openMutations, READERS } from "../support/mutated-files.ts";

const COUNT = 250;

test.each(Object.keys(READERS))("damaged %s files give a result or a clear error", async (kind) => {
  const outcomes = await openMutations(kind, COUNT);
  const unclear = outcomes
    .filter(isUnclear)
    .map(({ round, error }) => `${round}: ${error.message}`);
  expect(unclear).toEqual([]);
  const refused = outcomes.filter(({ error }) => error).length;
  expect(refused).toBeGreaterThan(COUNT / 10);
  expect(refused).toBeLessThan(COUNT);
});
