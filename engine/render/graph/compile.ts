// Turns declared passes into a plan. Nothing here touches the GPU.
import { orderPasses } from "./order-passes.ts";
import type { PassDefinition } from "./pass.ts";
import { Output, type ResourceHandle } from "./resources.ts";

/** A pass whose `reads` has been extended by its optional ones. */
export interface PlannedPass extends PassDefinition {
  readonly optional?: readonly ResourceHandle[];
}

/** The passes that run for one view. */
export interface Subgraph {
  /** Prefixes its passes' names. Empty for the camera. */
  readonly label: string;
  /** An index into the frame's views. */
  readonly view: number;
  readonly passes: readonly PlannedPass[];
}

/** A texture or buffer from its writing until its last use, for which time it needs memory. */
export interface Slot {
  readonly handle: ResourceHandle;
  /** The step that last wrote or modified it. */
  lastWriter: Step;
}

export interface Step {
  readonly name: string;
  readonly pass: PassDefinition;
  readonly view: number;
  readonly inputs: Map<ResourceHandle, Slot>;
  readonly outputs: Map<ResourceHandle, Slot>;
  /** The steps whose results this one uses, and through which resources. */
  readonly sources: { step: Step; handle: ResourceHandle }[];
  /** Slots to allocate before the step, and to release after it. */
  readonly acquires: Slot[];
  readonly releases: Slot[];
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly dropped: readonly string[];
  /** The slot that is the finished picture. */
  readonly output: Slot;
}

type Slots = Map<ResourceHandle, Slot>;

function linkStep(pass: PlannedPass, { label, view }: Subgraph, own: Slots, shared: Slots): Step {
  const step: Step = {
    name: label ? `${label}/${pass.name}` : pass.name,
    pass,
    view,
    inputs: new Map(),
    outputs: new Map(),
    sources: [],
    acquires: [],
    releases: [],
  };
  const slotsOf = (handle: ResourceHandle): Slots => (handle.shared ? shared : own);

  for (const handle of [...(pass.reads ?? []), ...(pass.modifies ?? [])]) {
    const slot = slotsOf(handle).get(handle);
    if (!slot && pass.optional?.includes(handle)) continue;
    if (!slot) {
      const fault = `The pass "${step.name}" uses "${handle.name}", but no earlier pass writes it`;
      throw new Error(`${fault}. Check its stage, and the runIf of the pass that should.`);
    }
    step.inputs.set(handle, slot);
    step.sources.push({ step: slot.lastWriter, handle });
    if (!pass.modifies?.includes(handle)) continue;
    step.outputs.set(handle, slot);
    slot.lastWriter = step;
  }
  for (const handle of pass.writes ?? []) {
    const slot = { handle, lastWriter: step };
    slotsOf(handle).set(handle, slot);
    step.outputs.set(handle, slot);
    step.acquires.push(slot);
  }
  return step;
}

/** Subgraphs run in the given order, and the last one's `Output` is the picture. */
export function compileGraph(subgraphs: readonly Subgraph[]): Plan {
  const shared: Slots = new Map();
  let output: Slot | undefined;
  const all = subgraphs.flatMap((subgraph) => {
    const own: Slots = new Map();
    const steps = orderPasses(subgraph.passes).map((pass) => linkStep(pass, subgraph, own, shared));
    output = own.get(Output);
    return steps;
  });
  if (!output) throw new Error(`No pass writes "${Output.name}", so there is no picture.`);

  const needed = new Set([output.lastWriter, ...all.filter((step) => step.pass.keep)]);
  for (const step of needed) {
    for (const source of step.sources) needed.add(source.step);
  }
  const steps = all.filter((step) => needed.has(step));

  const lastUsers = new Map<Slot, Step>();
  for (const step of steps) {
    for (const slot of [...step.inputs.values(), ...step.outputs.values()])
      lastUsers.set(slot, step);
  }
  for (const [slot, step] of lastUsers) step.releases.push(slot);

  const dropped = all.filter((step) => !needed.has(step)).map((step) => step.name);
  return { steps, dropped, output };
}
