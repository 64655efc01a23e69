import { afterEach, beforeEach, expect, test } from "bun:test";
import { Window } from "happy-dom";
import { InputState } from "../../engine/input/input.ts";
import { forwardInput } from "../../engine/platform/browser/browser-input.ts";
import { showNotice } from "../../engine/platform/browser/notice.ts";

beforeEach(() => {
  const window = new Window();
  Object.assign(globalThis, { window, document: window.document, HTMLElement: window.HTMLElement });
});
afterEach(() => {
  for (const name of ["window", "document", "HTMLElement"]) delete globalThis[name];
});

test("keys reach the game, unless typed in a field, and let go when focus does", () => {
  const input = new InputState();
  forwardInput(input, document.createElement("canvas"), new window.AbortController().signal);
  const field = document.body.appendChild(document.createElement("input"));
  const press = (target, code) =>
    target.dispatchEvent(new window.KeyboardEvent("keydown", { code, bubbles: true }));
  press(document.body, "KeyW");
  press(field, "KeyA");
  expect([input.isDown("KeyW"), input.isDown("KeyA")]).toEqual([true, false]);
  window.dispatchEvent(new window.Event("blur"));
  expect(input.isDown("KeyW")).toBe(false);
});

test("a notice shows its message as text, in place of the last", () => {
  showNotice("first");
  showNotice("<b>file</b>.glb");
  expect([document.body.textContent, document.querySelector("b")]).toEqual([
    "<b>file</b>.glb",
    null,
  ]);
});
