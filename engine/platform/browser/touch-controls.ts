import type { World } from "../../ecs/world.ts";
import { Input } from "../../input/input.ts";
import { setStick } from "./gamepads.ts";
import { addElement, addStyles } from "./overlay.ts";

const STYLES = `
  .minamo-touch {
    position: absolute; inset: auto 24px 24px; display: none; align-items: end; gap: 14px;
    color: #fff; font: 600 13px system-ui, sans-serif; user-select: none; -webkit-user-select: none;
  }
  @media (pointer: coarse) { .minamo-touch { display: flex } }
  .minamo-touch > div {
    display: grid; place-content: center; width: 68px; height: 68px; border-radius: 50%;
    border: 2px solid #fff6; background: #0004; pointer-events: auto; touch-action: none;
  }
  .minamo-touch > .minamo-stick { width: 120px; height: 120px; margin-right: auto }
  .minamo-stick > div { width: 52px; height: 52px; border-radius: 50%; background: #fff7 }
`;
/** How far the knob travels, in parts of the stick's radius. */
const TRAVEL = 0.7;

/** Calls `onTouch` as one finger lands and moves, and with nothing when it lifts. */
function track(element: HTMLElement, onTouch: (event?: PointerEvent) => void): void {
  let finger: number | undefined;
  element.addEventListener("pointerdown", (event) => {
    finger = event.pointerId;
    element.setPointerCapture(finger);
    onTouch(event);
  });
  element.addEventListener("pointermove", (event) => event.pointerId === finger && onTouch(event));
  element.addEventListener("lostpointercapture", (event) => {
    if (event.pointerId !== finger) return;
    finger = undefined;
    onTouch();
  });
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}

/** Adds a stick and the buttons, which show only on a touch screen. */
export function showTouchControls(
  world: World,
  parent: HTMLElement,
  buttons: Readonly<Record<string, string>>,
): HTMLElement {
  const input = world.resource(Input);
  addStyles("touch", STYLES);
  const row = addElement(parent, "minamo-touch");
  const stick = addElement(row, "minamo-stick");
  const knob = addElement(stick, "");
  track(stick, (event) => {
    const { left, top, width } = stick.getBoundingClientRect();
    const reach = (width / 2) * TRAVEL;
    const right = event ? event.clientX - left - width / 2 : 0;
    const down = event ? event.clientY - top - width / 2 : 0;
    const limit = Math.max(reach, Math.hypot(right, down));
    knob.style.translate = `${(right / limit) * reach}px ${(down / limit) * reach}px`;
    setStick(
      (control, value) => input.press(control, value),
      "TouchStick",
      right / limit,
      down / limit,
    );
  });
  for (const [control, label] of Object.entries(buttons)) {
    const button = addElement(row, "minamo-button");
    button.textContent = label;
    track(button, (event) => input.press(control, event ? 1 : 0));
  }
  return row;
}
