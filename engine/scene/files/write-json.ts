import { isObject, type JsonObject } from "./place.ts";

/** How many levels of each section get a line for each member. Deeper ones share a line. */
const OPEN_LEVELS: Record<string, number> = { assets: 1, resources: 1, state: 1, entities: 3 };

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(
    ([key, each]) => `${JSON.stringify(key)}: ${inline(each)}`,
  );
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

function block(value: unknown, indent: string, levelsOf: (key: string) => number): string {
  const isList = Array.isArray(value);
  const lines = Object.entries(value as JsonObject).map(([key, each]) => {
    const levels = levelsOf(key);
    const isOpen = levels > 0 && typeof each === "object" && Object.keys(each ?? {}).length > 0;
    const text = isOpen ? block(each, `${indent}  `, () => levels - 1) : inline(each);
    return `${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}${text}`;
  });
  return `${isList ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

/** One line for each component and each asset, so that a change shows as a small diff. */
export function writeJson(document: JsonObject): string {
  return `${block(document, "", (section) => OPEN_LEVELS[section] ?? 0)}\n`;
}
