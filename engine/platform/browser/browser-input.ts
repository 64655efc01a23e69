import type { InputState } from "../../input/input.ts";
import { pollGamepads } from "./gamepads.ts";

/** In the order of the bits of `PointerEvent.buttons`. */
const POINTER_BUTTONS = ["MouseLeft", "MouseRight", "MouseMiddle"];
const SCROLLING_KEYS = /^(Arrow|Space$)/;
const PIXELS_PER_LINE = 33;

function isForControl({ target }: Event): boolean {
  if (!(target instanceof HTMLElement)) return false;
  return target.isContentEditable || target.matches("input, textarea, select");
}

function forwardKeys(input: InputState, options: AddEventListenerOptions): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (isForControl(event) || event.metaKey || !event.code) return;
    input.press(event.code);
    if (SCROLLING_KEYS.test(event.code) && event.target === document.body) event.preventDefault();
  };
  const onKeyUp = ({ code }: KeyboardEvent): void => {
    // macOS tells of no key that is let go while Command is held.
    if (code?.startsWith("Meta")) input.releaseAll();
    else if (code) input.release(code);
  };
  window.addEventListener("keydown", onKeyDown, options);
  window.addEventListener("keyup", onKeyUp, options);
  window.addEventListener("blur", () => input.releaseAll(), options);
  document.addEventListener("visibilitychange", () => input.releaseAll(), options);
}

/** The mouse, or the first finger that lands on the canvas. */
function forwardPointer(
  input: InputState,
  canvas: HTMLElement,
  options: AddEventListenerOptions,
): void {
  let last: PointerEvent | undefined;
  const onPointer = (event: PointerEvent): void => {
    const isSame = last?.pointerId === event.pointerId;
    if (last?.buttons && !isSame) return;
    const isLocked = document.pointerLockElement === canvas;
    if (event.type === "pointerdown" && !isLocked) {
      canvas.setPointerCapture(event.pointerId);
      // iOS has no lock. Others refuse for a moment after Escape, and the next click asks again.
      if (input.wantsPointerLock && event.pointerType === "mouse")
        canvas.requestPointerLock?.()?.catch(() => {});
    }
    if (event.type === "pointermove" && last && isSame) {
      if (isLocked) input.movePointer(event.movementX, event.movementY);
      else input.movePointer(event.clientX - last.clientX, event.clientY - last.clientY);
    }
    last = event;
    const { left, top, width, height } = canvas.getBoundingClientRect();
    if (!isLocked && width * height > 0)
      input.pointAt((event.clientX - left) / width, (event.clientY - top) / height);
    for (const [bit, button] of POINTER_BUTTONS.entries())
      input.press(button, (event.buttons >> bit) & 1);
  };
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, onPointer, options);
  }

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    input.scroll(
      event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE),
    );
  };
  canvas.addEventListener("wheel", onWheel, options);
  canvas.addEventListener("contextmenu", (event) => event.preventDefault(), options);
  // On iOS a long press would select the canvas, and a tap would flash it.
  canvas.style.cssText += `; touch-action: none; user-select: none; -webkit-user-select: none;
    -webkit-touch-callout: none; -webkit-tap-highlight-color: transparent`;
}

/**
 * Feeds the page's keys and the canvas's pointer to `input`, until `signal` aborts. Returns a call,
 * for the start of each frame, that feeds it what sends no events.
 */
export function forwardInput(
  input: InputState,
  canvas: HTMLElement,
  signal: AbortSignal,
): () => void {
  const options = { signal, passive: false };
  forwardKeys(input, options);
  forwardPointer(input, canvas, options);
  const readGamepads = pollGamepads(input);
  return () => {
    readGamepads();
    const isLocked = document.pointerLockElement === canvas;
    if (isLocked && !input.wantsPointerLock) document.exitPointerLock?.();
    if (isLocked !== input.isPointerLocked) input.press("PointerLock", Number(isLocked));
    input.aspect = canvas.clientWidth / canvas.clientHeight;
  };
}
