import { mat4 } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { Lapse, reportFault } from "../transform/faults.ts";
import { Transform } from "../transform/transform.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { AudioSource } from "./components.ts";
import { Mixing } from "./mixer.ts";
import { Voice } from "./voice.ts";

interface Sounding {
  readonly voice: Voice;
  /** What cannot change while it plays. */
  readonly fixed: { src: string; loop: boolean; stream: boolean; positional: boolean };
}

const NUMBERS = ["volume", "rate"] as const;

const matrix = mat4.create();

const Soundings = defineResource("Soundings", () => new Map<Entity, Sounding>());

export function silence(world: World, entity: Entity): void {
  const soundings = world.resource(Soundings);
  soundings.get(entity)?.voice.stop();
  soundings.delete(entity);
}

function follow(world: World, entity: Entity): void {
  const soundings = world.resource(Soundings);
  const settings = world.get(entity, AudioSource);
  const { src, loop, stream, positional } = settings;
  const was = soundings.get(entity)?.fixed;
  const isSame =
    was?.src === src && was.loop === loop && was.stream === stream && was.positional === positional;
  if (!settings.playing || !isSame) silence(world, entity);
  if (!settings.playing || src === "") return;
  for (const field of NUMBERS) {
    if (!Number.isFinite(settings[field]))
      throw new Lapse(
        `its ${field} is ${settings[field]}, so it is silent. Give it a finite number.`,
      );
  }

  let voice = soundings.get(entity)?.voice;
  if (!voice) {
    voice = new Voice(src, settings, loop || stream);
    soundings.set(entity, { voice, fixed: settings });
    world.resource(Mixing).add(voice, stream);
  }
  voice.settings = settings;
  if (!positional || stream) return;
  getDisplayedMatrix(world, entity, matrix);
  voice.position = [matrix[12], matrix[13], matrix[14]];
}

export const mixAudio = defineSystem({
  name: "mixAudio",
  phase: "pose",
  after: ["updateTransforms"],
  query: [AudioSource, Transform],
  run(world, entities) {
    for (const entity of entities) {
      try {
        follow(world, entity);
      } catch (error) {
        silence(world, entity);
        reportFault(world, entity, "AudioSource", error);
      }
    }
    world.resource(Mixing).update(world.time.realDelta);
    for (const [entity, { voice }] of world.resource(Soundings)) {
      if (voice.state !== "ended") continue;
      world.store(AudioSource).playing[entity] = 0;
      silence(world, entity);
    }
  },
});
