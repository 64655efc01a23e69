import { defineExtension } from "../../ecs/extension.ts";
import { errorIn } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { View } from "../view.ts";
import { compileGraph, type Plan, type PlannedPass, type Step, type Subgraph } from "./compile.ts";
import type { PassDefinition } from "./pass.ts";
import { type Frame, PassContext } from "./pass-context.ts";
import type { PassTimer } from "./pass-timer.ts";
import { type Physical, ResourcePool } from "./resource-pool.ts";

/** Each sees what every pass has written, before its textures are used for anything else. */
export const PassObservers =
  defineExtension<(step: Step, encoder: GPUCommandEncoder, resources: Frame["resources"]) => void>(
    "PassObservers",
  );

const resourcePool = (gpu: Gpu): ResourcePool => new ResourcePool(gpu);

function isSameSelection(a: readonly Subgraph[], b: readonly Subgraph[]): boolean {
  const isSame = ({ label, passes }: Subgraph, index: number): boolean =>
    label === b[index].label &&
    passes.length === b[index].passes.length &&
    passes.every((pass, at) => pass === b[index].passes[at]);
  return a.length === b.length && a.every(isSame);
}

/** Runs passes. The plan is compiled again only when the set of passes that want to run changes. */
export class RenderGraph {
  plan: Plan | undefined;
  /** Submits each pass of the next frame alone, so that a GPU error can be laid at its door. */
  isolatePasses = false;
  private selection: readonly Subgraph[] = [];
  private lastSize = "";

  constructor(private readonly world: World) {}

  /** `views` ends with the camera's, whose picture goes to `target`. */
  execute(
    gpu: Gpu,
    passes: readonly PassDefinition[],
    views: readonly View[],
    target: GPUTexture,
    timer?: PassTimer,
  ): void {
    const plan = this.planFor(passes, views);
    const { world } = this;
    const frame: Frame = { world, gpu, views, timer, resources: new Map(), afterSubmit: [] };
    frame.resources.set(plan.output, target);
    const submit = (steps: readonly Step[]): void => {
      const encoder = gpu.device.createCommandEncoder();
      for (const step of steps) this.runStep(frame, step, encoder, target);
      gpu.device.queue.submit([encoder.finish()]);
    };

    try {
      if (!this.isolatePasses) submit(plan.steps);
      else for (const step of plan.steps) gpu.checked(`Pass "${step.name}"`, () => submit([step]));
      this.isolatePasses = false;
    } finally {
      const size = `${target.width}×${target.height} ${views.at(-1)?.width}`;
      gpu.state(resourcePool).endFrame(size !== this.lastSize);
      this.lastSize = size;
    }
    for (const callback of frame.afterSubmit) callback();
  }

  private runStep(frame: Frame, step: Step, encoder: GPUCommandEncoder, target: GPUTexture): void {
    const pool = frame.gpu.state(resourcePool);
    const { resources, views } = frame;
    try {
      for (const slot of step.acquires) {
        if (resources.has(slot)) continue;
        resources.set(slot, pool.acquire(slot.handle, views[step.view], this.world, target.format));
      }
      step.pass.run(new PassContext(frame, step, encoder));
    } catch (error) {
      throw errorIn(`Pass "${step.name}"`, error);
    }
    for (const observe of this.world.extensions(PassObservers)) observe(step, encoder, resources);
    for (const slot of step.releases) pool.release(resources.get(slot) as Physical);
  }

  private planFor(passes: readonly PassDefinition[], views: readonly View[]): Plan {
    const camera = views.length - 1;
    const select = (view: number, label: string, scopes: readonly string[]): Subgraph => ({
      label,
      view,
      passes: passes.filter(
        (pass) => scopes.includes(pass.scope ?? "camera") && this.wantsToRun(pass, views[view]),
      ),
    });
    const selection = [
      select(camera, "", ["frame"]),
      ...views.slice(0, camera).map((view, index) => select(index, view.name, ["view"])),
      select(camera, "", ["view", "camera"]),
    ];

    if (!this.plan || !isSameSelection(selection, this.selection)) {
      this.plan = compileGraph(
        selection.map((subgraph) => ({
          ...subgraph,
          passes: subgraph.passes.map(this.withOptionalReads),
        })),
      );
      this.selection = selection;
      this.isolatePasses = true;
    }
    return this.plan;
  }

  private readonly withOptionalReads = (pass: PassDefinition): PlannedPass => {
    const optional = pass.optionalReads?.(this.world) ?? [];
    return { ...pass, optional, reads: [...(pass.reads ?? []), ...optional] };
  };

  private wantsToRun(pass: PassDefinition, view: View): boolean {
    try {
      return pass.runIf?.(this.world, view) ?? true;
    } catch (error) {
      throw errorIn(`Pass "${pass.name}"`, error);
    }
  }
}
