import type { InputState } from "../../input/input.ts";

/** In the order of the bits of `PointerEvent.buttons`. */
const POINTER_BUTTONS = ["MouseLeft", "MouseRight", "MouseMiddle"];
const SCROLLING_KEYS = /^(Arrow|Space$)/;
const PIXELS_PER_LINE = 33;

function isForControl({ target }: Event): boolean {
  if (!(target instanceof HTMLElement)) return false;
  return target.isContentEditable || target.matches("input, textarea, select");
}

/** Feeds the page's keys and the canvas's pointer to `input`, until `signal` aborts. */
export function forwardInput(input: InputState, canvas: HTMLElement, signal: AbortSignal): void {
  const options = { signal, passive: false };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (isForControl(event) || event.metaKey) return;
    input.press(event.code);
    if (SCROLLING_KEYS.test(event.code) && event.target === document.body) event.preventDefault();
  };
  window.addEventListener("keydown", onKeyDown, options);
  window.addEventListener("keyup", (event) => input.release(event.code), options);
  window.addEventListener("blur", () => input.releaseAll(), options);

  let last: PointerEvent | undefined;
  const onPointer = (event: PointerEvent): void => {
    if (!event.isPrimary) return;
    if (event.type === "pointerdown") canvas.setPointerCapture(event.pointerId);
    if (event.type === "pointermove" && last) {
      input.movePointer(event.clientX - last.clientX, event.clientY - last.clientY);
    }
    last = event;
    for (const [bit, button] of POINTER_BUTTONS.entries()) {
      if (event.buttons & (1 << bit)) input.press(button);
      else input.release(button);
    }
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
  canvas.style.touchAction = "none";
}
