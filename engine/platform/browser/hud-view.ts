import type { Entity } from "../../ecs/entity.ts";
import { messageOf } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { Hud, type HudBinding } from "../../hud/hud.ts";
import { Label, placeLabels } from "../../hud/label.ts";
import { addElement, addStyles, Overlay } from "./overlay.ts";
import { StatsPanel } from "./stats-panel.ts";
import { showTouchControls } from "./touch-controls.ts";

const STYLES = `
  [data-minamo-hidden] { display: none !important }
  .minamo-label {
    position: absolute; translate: -50% -100%; padding: 2px 8px; border-radius: 6px;
    background: #000a; color: #fff; font: 13px system-ui, sans-serif; white-space: pre;
  }
`;

function write(element: HTMLElement, { aspect }: HudBinding, value: unknown): void {
  if (aspect === "text") element.textContent = String(value);
  else if (aspect === "shown") {
    element.hidden = !value;
    element.toggleAttribute("data-minamo-hidden", !value);
  } else element.style.setProperty(aspect.slice("style:".length), String(value));
}

/** Keeps the page in step with the `Hud` and the labels. */
export class HudView {
  private readonly overlay: Overlay;
  private readonly stats: StatsPanel;
  private readonly written = new WeakMap<HudBinding, unknown>();
  private readonly labels = new Map<Entity, HTMLElement>();
  private touch: { buttons: object; element: HTMLElement } | undefined;

  constructor(
    private readonly world: World,
    canvas: HTMLElement,
    signal: AbortSignal,
  ) {
    addStyles("hud", STYLES);
    this.overlay = new Overlay(canvas);
    this.stats = new StatsPanel(world, this.overlay.element);
    signal.addEventListener("abort", () => this.overlay.element.remove());
    document.addEventListener("click", (event) => this.click(event), { signal });
  }

  update(): void {
    const hud = this.world.resource(Hud);
    const { bindings, touchButtons } = hud.wiring;
    for (const binding of bindings.values()) this.refresh(binding);
    this.moveLabels();
    this.stats.update(hud.showsStats);
    if (touchButtons && touchButtons !== this.touch?.buttons) {
      this.touch?.element.remove();
      const element = showTouchControls(this.world, this.overlay.element, touchButtons);
      this.touch = { buttons: touchButtons, element };
    }
    this.overlay.follow();
  }

  private refresh(binding: HudBinding): void {
    try {
      const value = binding.read(this.world);
      if (this.written.has(binding) && this.written.get(binding) === value) return;
      const elements = document.querySelectorAll<HTMLElement>(binding.selector);
      if (elements.length > 0) this.written.set(binding, value);
      else this.world.log.warn(`The HUD finds no "${binding.selector}" in the page.`);
      for (const element of elements) write(element, binding, value);
    } catch (error) {
      this.world.log.error(`The HUD's "${binding.selector}": ${messageOf(error)}`, error);
    }
  }

  private async click({ target, detail }: MouseEvent): Promise<void> {
    for (const [selector, action] of [...this.world.resource(Hud).wiring.clicks]) {
      try {
        const element = (target as Element).closest?.<HTMLElement>(selector);
        if (!element) continue;
        // Otherwise the next Space, meant for the game, would click it again.
        if (detail > 0) element.blur();
        await action(this.world);
      } catch (error) {
        this.world.log.error(`The HUD's "${selector}": ${messageOf(error)}`, error);
      }
    }
  }

  private moveLabels(): void {
    const placed = placeLabels(this.world);
    if (placed.length + this.labels.size === 0) return;
    const { text, className } = this.world.store(Label);
    const unseen = new Set(this.labels.keys());
    for (const [rank, { entity, x, y }] of placed.entries()) {
      const element = this.labels.get(entity) ?? addElement(this.overlay.element, "");
      this.labels.set(entity, element);
      unseen.delete(entity);
      if (element.textContent !== text[entity]) element.textContent = text[entity];
      element.className = `minamo-label ${className[entity]}`;
      Object.assign(element.style, { left: `${x * 100}%`, top: `${y * 100}%`, zIndex: rank });
    }
    for (const entity of unseen) {
      this.labels.get(entity)?.remove();
      this.labels.delete(entity);
    }
  }
}
