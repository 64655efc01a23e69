// For what is handy to remember. A browser may refuse its storage, and the editor works without.
type Area = "localStorage" | "sessionStorage";

export function recall<Value>(area: Area, key: string): Value | undefined {
  try {
    return JSON.parse(window[area].getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(area: Area, key: string, value: unknown): void {
  try {
    window[area].setItem(key, JSON.stringify(value));
  } catch {
    // It is forgotten.
  }
}
