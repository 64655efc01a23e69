import { expect, test } from "bun:test";
import { join } from "node:path";
import { publicExports } from "../support/public-exports.ts";
import { ROOT } from "../support/scenes.ts";
import promised from "./exports.json";

const entries = await publicExports();

test("the exports are those of exports.json, which may only grow", () => {
  const names = entries.map(({ specifier, exports }) => [
    specifier,
    exports.map(({ name }) => name).sort(),
  ]);
  expect(Object.fromEntries(names)).toEqual(promised);
});

test.each(entries)("$specifier has those values when it runs", async ({ file, exports }) => {
  const values = exports.filter(({ isType }) => !isType).map(({ name }) => name);
  expect(Object.keys(await import(join(ROOT, file))).sort()).toEqual(values.sort());
});

test("each has a doc comment", () => {
  const all = entries.flatMap(({ exports }) => exports);
  expect(all.filter(({ isDocumented }) => !isDocumented).map(({ name }) => name)).toEqual([]);
});
