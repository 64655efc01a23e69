// What the package's entry points export, read from their source so that types count too.
import { dirname, join } from "node:path";
import manifest from "../../package.json";
import { ROOT } from "./scenes.ts";

const DECLARATION = /(\*\/\n)?^export (?:async )?(const|function\*?|class|interface|type) (\w+)/gm;
const LIST = /^(?:export|import) (?:type )?\{([^}]*)\}(?: from "([^"]+)")?/gm;
const namesIn = (list) => Array.from(list.matchAll(/(?:type )?(\w+)/g), ([, name]) => name);

async function describeExport(file, name) {
  const source = await Bun.file(file).text();
  const [, comment, keyword] = [...source.matchAll(DECLARATION)].find((m) => m[3] === name) ?? [];
  if (keyword) {
    return { name, isType: /interface|type/.test(keyword), isDocumented: Boolean(comment) };
  }
  const [, , from] = [...source.matchAll(LIST)].find((m) => m[2] && namesIn(m[1]).includes(name));
  if (!from.startsWith(".")) return { name, isType: false, isDocumented: true };
  return describeExport(join(dirname(file), from), name);
}

async function exportsOf(file) {
  const source = await Bun.file(file).text();
  const names = Array.from(source.matchAll(DECLARATION), (match) => match[3]);
  const typesOnly = new Set();
  for (const [statement, list] of source.matchAll(LIST)) {
    if (!statement.startsWith("export")) continue;
    names.push(...namesIn(list));
    const marked = statement.startsWith("export type") ? list : list.match(/type \w+/g)?.join();
    for (const name of namesIn(marked ?? "")) typesOnly.add(name);
  }
  const described = await Promise.all(names.map((name) => describeExport(file, name)));
  return described.map((each) => ({ ...each, isType: each.isType || typesOnly.has(each.name) }));
}

/** An entry point in JavaScript is read from the declarations beside it. */
export const publicExports = () =>
  Promise.all(
    Object.entries(manifest.exports).map(async ([path, file]) => ({
      specifier: `minamo${path.slice(1)}`,
      file,
      exports: await exportsOf(join(ROOT, file.replace(/\.js$/, ".d.ts"))),
    })),
  );
