import { printParseErrorCode, visit } from "jsonc-parser";
import { DEEPEST_NESTING } from "./limits.ts";
import { type JsonObject, put } from "./place.ts";

const FAULTS: Record<string, string> = {
  InvalidSymbol: "this is not JSON. Text needs straight double quotes",
  PropertyNameExpected: "a name in double quotes was expected",
  UnexpectedEndOfString: "the closing quote is missing",
  CloseBraceExpected: "a } is missing. Was the file cut short?",
  CloseBracketExpected: "a ] is missing. Was the file cut short?",
  InvalidEscapeCharacter: "a backslash must be doubled. In a path, use /",
};

/** What other languages' JSON writers, and people, put where a number is missing. */
const NOT_A_NUMBER = /^[-+]?(nan|inf|infinity|undefined)\b/i;

function faultAt(rest: string, name: string): string {
  const [word] = NOT_A_NUMBER.exec(rest) ?? [];
  if (!word) return FAULTS[name] ?? name.replace(/\B[A-Z]/g, " $&").toLowerCase();
  const advice = /^[-+]?i/i.test(word)
    ? 'or "Infinity" in quotes where a field may have no limit'
    : "or take the field out to get its default";
  return `${word} is not a number in JSON. Write a finite one, ${advice}`;
}

/** Parses JSON that may have comments and trailing commas. An error gives the line and column. */
export function readJson(text: string, file: string): unknown {
  if (text.trim() === "") throw new Error(`${file}: the file is empty.`);
  const top: unknown[] = [];
  const open: (JsonObject | unknown[])[] = [top];
  let key = "";
  const fail = (line: number, column: number, problem: string): never => {
    throw new Error(`${file}:${line + 1}:${column + 1}: ${problem.replace(/(?<!\?)$/, ".")}`);
  };
  const add = (value: unknown): void => {
    const holder = open[open.length - 1];
    if (Array.isArray(holder)) holder.push(value);
    else put(holder, key, value);
  };
  const begin = (holder: JsonObject | unknown[], line: number, column: number): void => {
    add(holder);
    if (open.push(holder) > DEEPEST_NESTING + 1) {
      fail(line, column, `it is nested deeper than the limit of ${DEEPEST_NESTING}`);
    }
  };

  const source = text.replace(/^\uFEFF/, "");
  visit(
    source,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line, column) {
        if (Object.hasOwn(open[open.length - 1], name))
          fail(line, column, `"${name}" is given twice`);
        key = name;
      },
      onError(code, offset, _length, line, column) {
        fail(line, column, faultAt(source.slice(offset), printParseErrorCode(code)));
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}
