import { defineBuiltInComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineEvent } from "../../ecs/events.ts";
import { type Field, isLike, json, listOf } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { type ClipLayer, isLayer } from "../clip-layer.ts";
import {
  type AnimationGraph,
  checkName,
  defineAnimationGraph,
  type Parameters,
} from "./definition.ts";

/** A state that is playing, or fading out. Plain data, so that it can be saved. */
export interface Playback {
  state: string;
  /** Rounds played. */
  phase: number;
  /** How far it has faded in, in 0..1, and the seconds that doing so takes. */
  presence: number;
  previousPresence: number;
  fade: number;
  clips: ClipLayer[];
}

const PLAYBACK = { state: "", phase: 0, presence: 0, previousPresence: 0, fade: 0 };
const isPlayback = (item: Playback): boolean =>
  isLike(PLAYBACK, item) && Array.isArray(item.clips) && item.clips.every(isLayer);
const isPlaybackList = (item: unknown): boolean => Array.isArray(item) && item.every(isPlayback);

type GraphOrNone = AnimationGraph | null;

const graphField: Field<GraphOrNone, GraphOrNone, GraphOrNone[]> = json<GraphOrNone>(null);

export const GraphAnimator = defineBuiltInComponent(
  "GraphAnimator",
  {
    graph: graphField,
    /** Those that differ from the graph's defaults. */
    parameters: json<Parameters>({}),
    /** For each layer, oldest first. The engine keeps this. */
    playing: listOf<Playback[]>("layers, as the engine keeps it", isPlaybackList),
  },
  {
    onWrite(world, entity): void {
      const { graph, parameters } = world.store(GraphAnimator);
      const known = graph[entity]?.parameters ?? {};
      for (const name in graph[entity] ? parameters[entity] : {}) {
        if (!Object.hasOwn(known, name)) delete parameters[entity][name];
      }
    },
    check(world, entity, { graph, parameters = {} }): void {
      if (graph) defineAnimationGraph(graph);
      const current = graph ?? (world.store(GraphAnimator).graph[entity] as GraphOrNone);
      for (const name in current ? parameters : {})
        checkName("parameter", name, current?.parameters);
    },
  },
);

/** Sent when a graph's play head passes one of its events. */
export const AnimationEvent = defineEvent<{ entity: Entity; name: string; clip: string }>(
  "AnimationEvent",
);

function graphOf(world: World, entity: Entity): AnimationGraph {
  const graph = world.has(entity, GraphAnimator) && world.store(GraphAnimator).graph[entity];
  if (graph) return graph;
  throw new Error(`There is no GraphAnimator with a graph on ${labelOf(world, entity)}.`);
}

/** Sets a parameter of the entity's `GraphAnimator`. An unknown name is an error. */
export function setParameter(
  world: World,
  entity: Entity,
  name: string,
  value: number | boolean,
): void {
  checkName("parameter", name, graphOf(world, entity).parameters);
  if (typeof value !== "boolean" && !Number.isFinite(value)) {
    throw new Error(
      `The parameter "${name}" must be a finite number, true or false, not ${describe(value)}.`,
    );
  }
  world.store(GraphAnimator).parameters[entity][name] = value;
}

/** The state that a layer is in, or is fading to. Layer 0 is the graph's own. */
export function getGraphState(world: World, entity: Entity, layer = 0): string {
  const graph = graphOf(world, entity);
  const { states } = layer === 0 ? graph : (graph.layers?.[layer - 1] ?? { states: undefined });
  if (!states) throw new Error(`The animation graph has no layer ${describe(layer)}.`);
  const state = world.store(GraphAnimator).playing[entity][layer]?.at(-1)?.state;
  return state !== undefined && Object.hasOwn(states, state) ? state : Object.keys(states)[0];
}
