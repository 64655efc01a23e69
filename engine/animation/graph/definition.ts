import { describe, quoteAll } from "../../ecs/messages.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";

export type Parameters = Record<string, number | boolean>;

export interface BlendPoint {
  clip: string;
  /** The parameters' values at which it plays alone. */
  at: number | readonly [number, number];
  /** False keeps it on a clock of its own, as suits an idle among gaits. */
  matched?: boolean;
}

/** One clip, or a blend of several by one or two parameters. */
export type GraphState = (
  | { clip: string }
  | { blend: string | readonly [string, string]; points: readonly BlendPoint[] }
) & {
  /** A number, or a parameter's name. */
  speed?: number | string;
  loop?: boolean;
};

/** A value to equal, or bounds to lie strictly between. */
export type Condition = number | boolean | { above?: number; below?: number };

/** A cross-fade to another state, and when to take it. */
export interface GraphTransition {
  /** Left out, it leads from every other state. */
  from?: string;
  to: string;
  when?: Readonly<Record<string, Condition>>;
  /** A true parameter that the transition uses up. */
  trigger?: string;
  /** The rounds of the state that must have played: 1 is its end. */
  after?: number;
  /** Seconds. Default 0.2. */
  fade?: number;
}

/** A state machine. Those in `layers` play over the graph's own. */
export interface GraphLayer {
  /** It starts in the first. A null state lets the layers below show. */
  states: Readonly<Record<string, GraphState | null>>;
  /** The first that applies is taken. */
  transitions?: readonly GraphTransition[];
  /** Joints that it moves, each with all below it. Left out, it moves all, and morphs too. */
  mask?: readonly string[];
  /** Adds each clip's change from its own first frame. */
  additive?: boolean;
  /** 0 to 1, or a parameter's name. */
  weight?: number | string;
}

/** Plain data, which JSON keeps whole. Its own states make the lowest layer. */
export interface AnimationGraph extends Pick<GraphLayer, "states" | "transitions"> {
  parameters?: Readonly<Parameters>;
  layers?: readonly GraphLayer[];
  /** By clip, with `time` in seconds. */
  events?: Readonly<Record<string, readonly { name: string; time: number }[]>>;
  /** The joint whose level travel moves the entity instead. */
  rootMotion?: string;
}

const GRAPH_KEYS = ["states", "transitions", "parameters", "layers", "events", "rootMotion"];
const LAYER_KEYS = ["states", "transitions", "mask", "additive", "weight"];
const STATE_KEYS = ["clip", "blend", "points", "speed", "loop"];
const TRANSITION_KEYS = ["from", "to", "when", "trigger", "after", "fade"];

export function layerOf(graph: AnimationGraph, index: number): GraphLayer {
  return index === 0 ? graph : (graph.layers as GraphLayer[])[index - 1];
}

export function checkName(kind: string, name: string, known: object = {}): void {
  if (Object.hasOwn(known, name)) return;
  const names = quoteAll(Object.keys(known));
  throw new Error(`The animation graph has no ${kind} ${describe(name)}. Its ${kind}s: ${names}.`);
}

function checkState(name: string, state: GraphState, { parameters }: AnimationGraph): void {
  const fail = (fault: string): never => {
    throw new Error(`The animation graph's state "${name}" ${fault}.`);
  };
  if (typeof state !== "object") fail('must be such as { clip: "Walk" }');
  warnOfUnknown(`The animation graph's state "${name}"`, state, STATE_KEYS);
  if (typeof state.speed === "string") checkName("parameter", state.speed, parameters);
  else if (!Number.isFinite(state.speed ?? 1)) fail("needs a finite speed");
  if ("clip" in state) return;
  if (!state.blend || !state.points?.length) fail("needs a clip, or a blend with points");

  const axes = [state.blend].flat();
  for (const axis of axes) checkName("parameter", axis, parameters);
  const places = state.points.map(({ at }) => [at].flat());
  if (places.some((at) => at.length !== axes.length || !at.every(Number.isFinite))) {
    fail("needs, in each point's at, one number for each blend parameter");
  }
  if (new Set(places.map(String)).size < places.length) fail("has two points at one place");
}

function checkLayer({ states, transitions = [], weight }: GraphLayer, graph: AnimationGraph): void {
  if (Object.keys(states ?? {}).length === 0) {
    throw new Error("An animation graph, and each of its layers, needs at least one state.");
  }
  if (typeof weight === "string") checkName("parameter", weight, graph.parameters);
  for (const [name, state] of Object.entries(states)) {
    if (state !== null) checkState(name, state, graph);
  }
  if (!Array.isArray(transitions)) throw new Error("A graph's transitions must be a list.");
  for (const transition of transitions) {
    const { from, to, when = {}, trigger, fade = 0 } = transition;
    warnOfUnknown(`The transition to ${describe(to)}`, transition, TRANSITION_KEYS);
    for (const name of [from ?? to, to]) checkName("state", name, states);
    for (const name of [...Object.keys(when), ...(trigger ? [trigger] : [])]) {
      checkName("parameter", name, graph.parameters);
    }
    const bounds = Object.values(when).flatMap((condition) => Object.keys(condition ?? [null]));
    if (bounds.some((bound) => bound !== "above" && bound !== "below")) {
      throw new Error(
        `A condition of the transition to "${to}" must be a value, or { above, below }.`,
      );
    }
    if (!(fade >= 0))
      throw new Error(`The fade to "${to}" must be 0 or more, not ${describe(fade)}.`);
  }
}

/** Checks that the graph's names agree, and returns it. Clips and joints are checked when it plays. */
export function defineAnimationGraph(graph: AnimationGraph): AnimationGraph {
  if (!graph || !Array.isArray(graph.layers ?? [])) {
    throw new Error("An animation graph is an object with states, and perhaps a list of layers.");
  }
  warnOfUnknown("An animation graph", graph, GRAPH_KEYS);
  for (const layer of graph.layers ?? []) warnOfUnknown("A graph's layer", layer, LAYER_KEYS);
  for (const layer of [graph, ...(graph.layers ?? [])]) checkLayer(layer, graph);
  return graph;
}
