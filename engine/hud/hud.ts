import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";

/** Text, visibility, or a CSS property. */
export type Aspect = "text" | "shown" | `style:${string}`;

export interface HudBinding {
  readonly selector: string;
  readonly aspect: Aspect;
  readonly read: (world: World) => unknown;
}

/**
 * Ties elements of the page, by CSS selector, to the game. Each frame, what has changed is written.
 * Headless there is no page, and tests use `read` and `click`.
 */
export class HudState {
  /** Shows frame rate, times and counts in a corner. */
  showsStats = false;
  /** What the page's view of the HUD reads. */
  readonly wiring = {
    bindings: new Map<string, HudBinding>(),
    clicks: new Map<string, (world: World) => unknown>(),
    /** Labels by control. Undefined while touch controls are not wanted. */
    touchButtons: undefined as Readonly<Record<string, string>> | undefined,
  };

  constructor(private readonly world: World) {}

  /** It is always shown as text, never as HTML. */
  text(selector: string, read: (world: World) => string | number): void {
    this.bind(selector, "text", read);
  }

  /** The elements are hidden while `read` gives false. */
  show(selector: string, read: (world: World) => boolean): void {
    this.bind(selector, "shown", read);
  }

  /** `property` is as CSS spells it: `"width"`, `"background-color"` or `"--health"`. */
  style(selector: string, property: string, read: (world: World) => string | number): void {
    this.bind(selector, `style:${property}`, read);
  }

  onClick(selector: string, action: (world: World) => unknown): void {
    this.wiring.clicks.set(selector, action);
  }

  /** On a touch screen, shows a stick and these buttons: `{ TouchA: "Jump" }`. */
  touchControls(buttons: Readonly<Record<string, string>> = {}): void {
    this.wiring.touchButtons = buttons;
  }

  /** What a binding gives now: the text, or else `"shown"` or a CSS property. */
  read(selector: string, what = "text"): unknown {
    const aspect = what === "text" || what === "shown" ? what : `style:${what}`;
    const binding = this.wiring.bindings.get(`${aspect} ${selector}`);
    if (!binding) throw new Error(`The HUD has no ${what} bound to "${selector}".`);
    return binding.read(this.world);
  }

  /** Does what a click on the elements would. */
  click(selector: string): unknown {
    const action = this.wiring.clicks.get(selector);
    if (!action) throw new Error(`The HUD has no click bound to "${selector}".`);
    return action(this.world);
  }

  private bind(selector: string, aspect: Aspect, read: HudBinding["read"]): void {
    if (typeof read !== "function") {
      throw new Error(`The HUD needs a function that gives the value for "${selector}".`);
    }
    this.wiring.bindings.set(`${aspect} ${selector}`, { selector, aspect, read });
  }
}

export const Hud = defineResource("Hud", (world) => new HudState(world));
