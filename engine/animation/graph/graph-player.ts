import type { Armature } from "../../assets/armature.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { clamp } from "../../math/scalar.ts";
import type { ClipLayer } from "../clip-layer.ts";
import { blendWeights } from "./blend-space.ts";
import {
  type AnimationGraph,
  type GraphLayer,
  type GraphState,
  type GraphTransition,
  layerOf,
  type Parameters,
} from "./definition.ts";
import { AnimationEvent, GraphAnimator, type Playback } from "./graph-animator.ts";

/** The most times that one event is sent in a step, so that a wild speed cannot hang the game. */
const MOST_ROUNDS = 1000;

const weights: number[] = [];

function clipsOf(state: GraphState | null): string[] {
  if (!state) return [];
  return "clip" in state ? [state.clip] : state.points.map(({ clip }) => clip);
}

const strongest = (clips: readonly ClipLayer[]): ClipLayer =>
  clips.reduce((best, each) => (each.presence > best.presence ? each : best));

function isPlayable(list: readonly Playback[] | undefined, { states }: GraphLayer): boolean {
  const fits = ({ state: name, clips }: Playback): boolean => {
    const state = states[name];
    if (!state) return state === null && clips.length === 0;
    if ("clip" in state) return clips.length === 1 && clips[0].clip === state.clip;
    const { points } = state;
    return (
      clips.length === points.length && clips.every(({ clip }, at) => clip === points[at].clip)
    );
  };
  return list !== undefined && list.length > 0 && list.every(fits);
}

/** Runs the state machines of one entity's graph. */
export class GraphPlayer {
  readonly playing: Playback[][];
  private readonly parameters: Parameters;

  /** Layers that have not begun, or whose states are those of another graph, start afresh. */
  constructor(
    private readonly world: World,
    private readonly entity: Entity,
    readonly graph: AnimationGraph,
    private readonly armature: Armature,
  ) {
    const store = world.store(GraphAnimator);
    this.playing = store.playing[entity];
    this.parameters = store.parameters[entity];
    const layerCount = 1 + (graph.layers?.length ?? 0);
    // It grows a layer at a time, as a wrong clip must leave no gap that a save would hold.
    if (this.playing.length > layerCount) this.playing.length = layerCount;
    for (let index = 0; index < layerCount; index++) {
      const layer = layerOf(graph, index);
      if (isPlayable(this.playing[index], layer)) continue;
      for (const clip of Object.values(layer.states).flatMap(clipsOf)) armature.clip(clip);
      for (const clip in graph.events) armature.clip(clip);
      this.playing[index] = [this.begin(layer, Object.keys(layer.states)[0], 0)];
    }
  }

  /** A number, or the value of the parameter of that name. */
  read(source: number | string): number {
    if (typeof source === "number") return source;
    return Number(this.parameters[source] ?? this.graph.parameters?.[source]);
  }

  advance(seconds: number): void {
    for (let index = 0; index < this.playing.length; index++) {
      const layer = layerOf(this.graph, index);
      const list = this.playing[index];
      const taken = layer.transitions?.find((each) => this.allows(each, list[list.length - 1]));
      if (taken?.trigger) this.parameters[taken.trigger] = false;
      if (taken) list.push(this.begin(layer, taken.to, taken.fade ?? 0.2));

      list.splice(
        0,
        list.findLastIndex(({ presence }) => presence === 1),
      );
      for (const playback of list) this.play(playback, layer.states[playback.state], seconds);
      const current = list[list.length - 1];
      if (this.read(layer.weight ?? 1) > 0) this.sendEvents(current.clips);
    }
  }

  private begin({ states }: GraphLayer, name: string, fade: number): Playback {
    const state = states[name];
    const clips = clipsOf(state).map(
      (clip): ClipLayer => ({
        clip,
        active: true,
        loop: state?.loop ?? true,
        speed: 1,
        share: 1,
        presence: 1,
        previousPresence: 1,
        time: 0,
        previousTime: 0,
      }),
    );
    const presence = fade > 0 ? 0 : 1;
    const playback = { state: name, phase: 0, presence, previousPresence: presence, fade, clips };
    this.play(playback, state, 0);
    return playback;
  }

  private allows({ from, to, when, trigger, after }: GraphTransition, current: Playback): boolean {
    if (from === undefined ? to === current.state : from !== current.state) return false;
    if (after !== undefined && this.roundsOf(current) < after) return false;
    if (trigger && !this.read(trigger)) return false;
    for (const name in when) {
      const condition = when[name];
      const value = this.read(name);
      const holds =
        typeof condition === "object"
          ? value > (condition.above ?? -Infinity) && value < (condition.below ?? Infinity)
          : value === Number(condition);
      if (!holds) return false;
    }
    return true;
  }

  private roundsOf({ clips, phase }: Playback): number {
    if (clips.length < 2) return clips.length === 0 ? Infinity : Math.abs(phase);
    const { clip, time } = strongest(clips);
    return Math.abs(time / this.armature.clip(clip).duration || phase);
  }

  /** Matched clips share a phase, and a round lasts their weighted mean duration. */
  private play(playback: Playback, state: GraphState | null, seconds: number): void {
    playback.previousPresence = playback.presence;
    if (playback.presence < 1)
      playback.presence = Math.min(1, playback.presence + seconds / playback.fade);
    if (!state) return;

    const { clips } = playback;
    const points = "points" in state ? state.points : undefined;
    weights[0] = 1;
    if ("points" in state) {
      const { blend } = state;
      const isLine = typeof blend === "string";
      blendWeights(
        state.points,
        this.read(isLine ? blend : blend[0]),
        isLine ? 0 : this.read(blend[1]),
        weights,
      );
    }
    let matchedWeight = 0;
    let matchedSeconds = 0;
    for (let index = 0; index < clips.length; index++) {
      if (points?.[index].matched === false) continue;
      matchedWeight += weights[index];
      matchedSeconds += weights[index] * this.armature.clip(clips[index].clip).duration;
    }
    const played = seconds * this.read(state.speed ?? 1);
    // NaN would stay in the play heads after the parameter was mended.
    if (!Number.isFinite(played + weights[0])) {
      throw new Error(`the parameters of the state "${playback.state}" must be finite numbers.`);
    }
    // A clip of one pose is over after a step.
    if (matchedWeight > 0)
      playback.phase +=
        matchedSeconds > 0 ? (played * matchedWeight) / matchedSeconds : Math.sign(played);
    if (state.loop === false) playback.phase = clamp(playback.phase, 0, 1);

    for (let index = 0; index < clips.length; index++) {
      const layer = clips[index];
      const isMatched = points?.[index].matched !== false;
      layer.previousPresence = seconds > 0 ? layer.presence : weights[index];
      layer.presence = weights[index];
      layer.loop = state.loop ?? true;
      layer.previousTime = layer.time;
      layer.time = isMatched
        ? playback.phase * this.armature.clip(layer.clip).duration
        : layer.time + played;
    }
  }

  /** Only the strongest clip speaks, so that a blend of gaits takes each step once. */
  private sendEvents(clips: readonly ClipLayer[]): void {
    if (!this.graph.events || clips.length === 0) return;
    const { clip, time, previousTime, loop } = strongest(clips);
    const { duration } = this.armature.clip(clip);
    for (const event of this.graph.events[clip] ?? []) {
      const passedBy = (head: number): number => {
        if (loop && duration > 0) return Math.ceil((head - event.time) / duration);
        return Number(head > event.time || (head >= duration && head > 0));
      };
      const count = Math.min(Math.abs(passedBy(time) - passedBy(previousTime)), MOST_ROUNDS);
      for (let round = 0; round < count; round++) {
        this.world.emit(AnimationEvent, { entity: this.entity, name: event.name, clip });
      }
    }
  }
}
