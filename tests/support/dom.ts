import { afterEach, beforeEach } from "bun:test";
import { Window } from "happy-dom";

/** Gives each test of the file a fresh page. */
export function useDom() {
  const names = ["window", "document", "HTMLElement"];
  beforeEach(() => {
    const window = new Window();
    for (const name of names) globalThis[name] = window[name];
  });
  afterEach(() => {
    for (const name of names) delete globalThis[name];
  });
}
