import { Systems } from "../../app/systems.ts";
import type { World } from "../../ecs/world.ts";
import { Renderer } from "../../render/renderer.ts";
import { addElement, addStyles } from "./overlay.ts";

const STYLES = `
  .minamo-stats {
    position: absolute; top: 8px; right: 8px; padding: 8px 10px; border-radius: 6px;
    background: #000b; color: #cfe; font: 11px/1.45 ui-monospace, monospace; white-space: pre;
  }
`;
const REFRESH_SECONDS = 0.5;
const SYSTEMS_SHOWN = 4;

/** Means over the last half second. */
export class StatsPanel {
  private element: HTMLElement | undefined;
  private seconds = 0;
  private frames = 0;
  private readonly totals = new Map<string, number>();

  constructor(
    private readonly world: World,
    private readonly parent: HTMLElement,
  ) {}

  update(isShown: boolean): void {
    if (!isShown) {
      this.element?.remove();
      this.element = undefined;
      return;
    }
    this.seconds += this.world.time.realDelta;
    this.frames++;
    for (const { name, milliseconds } of this.world.resource(Systems).timings()) {
      this.totals.set(name, (this.totals.get(name) ?? 0) + milliseconds);
    }
    if (this.seconds < REFRESH_SECONDS) return;
    addStyles("stats", STYLES);
    this.element ??= addElement(this.parent, "minamo-stats");
    this.element.textContent = this.rows()
      .map(([name, value]) => `${name.slice(0, 20).padEnd(20)}${value.padStart(11)}`)
      .join("\n");
    this.seconds = 0;
    this.frames = 0;
    this.totals.clear();
  }

  private rows(): [string, string][] {
    const { drawCalls, triangles, gpuResources } = this.world.resource(Renderer).stats;
    const time = (total: number): string => `${(total / this.frames).toFixed(2)} ms`;
    const systems = [...this.totals].sort((a, b) => b[1] - a[1]);
    const counts = {
      entities: this.world.entityCount,
      "draw calls": drawCalls,
      triangles,
      "GPU resources": gpuResources,
    };
    return [
      ["frames a second", (this.frames / this.seconds).toFixed(0)],
      ["systems", time(systems.reduce((sum, [, total]) => sum + total, 0))],
      ...systems
        .slice(0, SYSTEMS_SHOWN)
        .map(([name, total]): [string, string] => [`  ${name}`, time(total)]),
      ...Object.entries(counts).map(([name, count]): [string, string] => [
        name,
        count.toLocaleString("en"),
      ]),
    ];
  }
}
