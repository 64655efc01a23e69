import { defineAction, defineStick } from "minamo";

export const Move = defineStick("move");
export const Jump = defineAction("jump", ["Space", "GamepadA", "TouchA"]);
export const Throw = defineAction("throw", ["KeyF", "GamepadX", "TouchB"]);
export const Kindle = defineAction("kindle", ["KeyE", "GamepadY", "TouchC"]);
export const Sneak = defineAction("sneak", ["ShiftLeft", "GamepadLeftBumper"]);

export const Pause = defineAction("pause", ["Escape", "KeyP", "GamepadStart"]);
export const Choose = defineAction("choose", ["Enter", "GamepadA"]);
export const Previous = defineAction("previous", ["ArrowUp", "GamepadUp", "LeftStickUp"]);
export const Next = defineAction("next", ["ArrowDown", "GamepadDown", "LeftStickDown"]);
