import type { Armature } from "../assets/armature.ts";
import { clipTime } from "../assets/clip.ts";
import { type Component, defineBuiltInComponent, type Store } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import { bool, f32, f64, listOf, text } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { clamp } from "../math/scalar.ts";
import { Lapse, reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { blendField } from "./blend-field.ts";
import { type ClipLayer, isLayer, newLayer } from "./clip-layer.ts";

const schema = {
  /** The clip to play; empty means the model's first. Naming another cross-fades to it. */
  clip: text(),
  /** Relative weights by clip name. While it has entries, they play instead of `clip`. */
  blend: blendField(),
  /** Seconds since the clip or blend began. Write it to seek. */
  time: f64(0),
  speed: f32(1),
  loop: bool(true),
  /** Seconds that a cross-fade takes. */
  fade: f32(0.2, { min: 0 }),
  /** What is playing now. The engine keeps this. */
  layers: listOf<ClipLayer>("layers, as the engine keeps it", isLayer),
};

/** Plays the clips of the entity's model. */
export const Animator: Component<typeof schema> = defineBuiltInComponent("Animator", schema, {
  check(world, entity, { clip, blend }): void {
    if (!clip || blend || world.store(Animator).blend[entity].length === 0) return;
    const fault = `The Animator of ${labelOf(world, entity)} plays its blend instead of its clip`;
    world.log.warn(`${fault}. Set blend: {} along with the clip.`);
  },
});

/** Sent when a clip that does not loop reaches its end. */
export const ClipFinished = defineEvent<{ entity: Entity; clip: string }>("ClipFinished");

export type Animators = Store<typeof schema>;

function indexOfClip(list: readonly { clip: string }[], clip: string): number {
  for (let index = 0; index < list.length; index++) {
    if (list[index].clip === clip) return index;
  }
  return -1;
}

function addLayer(layers: ClipLayer[], armature: Armature, clip: string, presence: number): void {
  if (indexOfClip(layers, clip) >= 0) return;
  layers.push(newLayer(armature.clip(clip).name, presence));
}

/**
 * Brings the layers in line with what the Animator's fields ask for. Takes no time. While a field
 * is wrong, what was playing plays on.
 */
export function syncLayers(
  world: World,
  animators: Animators,
  entity: Entity,
  armature: Armature,
): void {
  try {
    matchLayers(animators, entity, armature);
  } catch (error) {
    reportFault(world, entity, "Animator", error);
  }
}

/**
 * A save may be older than the model, and hold a clip that has been taken out since. Call this once
 * playing the layers has failed, so that sound ones are never searched.
 */
export function dropLostLayers(animators: Animators, entity: Entity, armature: Armature): void {
  animators.layers[entity] = animators.layers[entity].filter(({ clip }) => armature.hasClip(clip));
}

function matchLayers(animators: Animators, entity: Entity, armature: Armature): void {
  const layers = animators.layers[entity];
  const blend = animators.blend[entity];
  const fade = animators.fade[entity];
  if (!(Number.isFinite(animators.time[entity] + animators.speed[entity]) && fade >= 0)) {
    throw new Lapse("its time and speed must be finite, and its fade 0 or more.");
  }
  const isInstant = layers.length === 0 || fade === 0;

  const isBlend = blend.length > 0;
  let totalWeight = 0;
  for (let index = 0; index < blend.length; index++) {
    totalWeight += blend[index].weight;
    addLayer(layers, armature, blend[index].clip, isInstant ? 1 : 0);
  }
  const single = isBlend ? "" : animators.clip[entity] || (armature.clips[0]?.name ?? "");
  if (single) addLayer(layers, armature, single, isInstant ? 1 : 0);

  // The clock restarts only when every clip is replaced, and the user has not set it as well.
  let keepsClock = false;
  let hadActive = false;
  let resumeAt = 0;
  for (let index = 0; index < layers.length; index++) {
    const layer = layers[index];
    const wanted = isBlend ? indexOfClip(blend, layer.clip) >= 0 : layer.clip === single;
    if (layer.active) {
      hadActive = true;
      if (
        wanted &&
        layer.loop &&
        !animators.loop[entity] &&
        layer.time === animators.time[entity]
      ) {
        // It finishes the round that it is in.
        animators.time[entity] = clipTime(armature.clip(layer.clip), layer.time, true);
      }
      keepsClock ||= wanted || layer.time !== animators.time[entity];
    } else if (wanted && animators.loop[entity]) {
      resumeAt ||= layer.time;
    }
    layer.active = wanted;
  }
  if (hadActive && !keepsClock) animators.time[entity] = resumeAt;

  for (let index = 0; index < layers.length; index++) {
    const layer = layers[index];
    if (isInstant) {
      layer.presence = layer.active ? 1 : 0;
      layer.previousPresence = layer.presence;
    }
    if (!layer.active) continue;
    layer.share = isBlend ? blend[indexOfClip(blend, layer.clip)].weight / (totalWeight || 1) : 1;
    layer.speed = animators.speed[entity];
    layer.loop = animators.loop[entity] !== 0;
    if (layer.time !== animators.time[entity]) {
      layer.time = animators.time[entity];
      layer.previousTime = layer.time;
    }
  }
}

/** Moves the play heads and fades on by one fixed step. */
export function advanceLayers(
  world: World,
  animators: Animators,
  entity: Entity,
  armature: Armature,
): void {
  const layers = animators.layers[entity];
  const seconds = world.time.delta;
  const fadeStep = seconds / (animators.fade[entity] || 0);
  let end = 0;
  for (let index = 0; index < layers.length; index++) {
    const { active, loop, clip } = layers[index];
    if (active && !loop) end = Math.max(end, armature.clip(clip).duration);
  }

  let kept = 0;
  for (let index = 0; index < layers.length; index++) {
    const layer = layers[index];
    if (!layer.active && layer.presence === 0) continue;
    layers[kept++] = layer;
    layer.previousPresence = layer.presence;
    layer.previousTime = layer.time;
    layer.presence = clamp(layer.presence + (layer.active ? fadeStep : -fadeStep), 0, 1);
    layer.time += seconds * layer.speed;
    if (!layer.active) continue;

    if (!layer.loop) {
      const { duration } = armature.clip(layer.clip);
      if (hasJustEnded(layer, duration)) world.emit(ClipFinished, { entity, clip: layer.clip });
      // A clip of no length stops just past 0, so that it ends only once.
      layer.time = clamp(layer.time, 0, end || Number.MIN_VALUE);
    }
    animators.time[entity] = layer.time;
  }
  if (kept < layers.length) layers.length = kept;
}

function hasJustEnded({ previousTime, time, speed }: ClipLayer, duration: number): boolean {
  if (speed < 0) return previousTime > 0 && time <= 0;
  return (previousTime < duration || previousTime === 0) && time >= duration && time > 0;
}
