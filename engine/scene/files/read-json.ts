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

  visit(
    text.replace(/^\uFEFF/, ""),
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
      onError(code, _offset, _length, line, column) {
        const name = printParseErrorCode(code);
        fail(line, column, FAULTS[name] ?? name.replace(/\B[A-Z]/g, " $&").toLowerCase());
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}
