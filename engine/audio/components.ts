import { defineBuiltInComponent } from "../ecs/component.ts";
import { bool, f32, text } from "../ecs/field.ts";
import { Transform } from "../transform/transform.ts";

export const soundSchema = {
  volume: f32(1, { min: 0, max: 1 }),
  /** Changes speed and pitch together. */
  rate: f32(1, { min: 0.1, max: 4 }),
  loop: bool(false),
  /** Any name. Each bus has a volume. */
  bus: text("effects"),
  /** Metres within which it is at full volume. Beyond, it halves as the distance doubles. */
  nearDistance: f32(2, { min: 0.001 }),
  /** Metres at which it has faded to nothing. */
  range: f32(50, { min: 0.001 }),
};

export const STREAM_FAULT = "A streamed sound cannot be positioned. Turn off stream or positional.";

export const AudioSource = defineBuiltInComponent(
  "AudioSource",
  {
    src: text(),
    /** The engine clears it when the sound ends. Set it to play from the start. */
    playing: bool(true),
    positional: bool(true),
    /** Plays a long file as it downloads. It cannot be positional. */
    stream: bool(false),
    ...soundSchema,
  },
  {
    requires: [Transform],
    check(world, entity, values): void {
      const own = world.has(entity, AudioSource) ? world.get(entity, AudioSource) : undefined;
      const { stream, positional = true } = { ...own, ...values };
      if (stream && positional) throw new Error(STREAM_FAULT);
    },
  },
);

/** Where sounds are heard from, facing −Z. Without one, the camera listens. */
export const AudioListener = defineBuiltInComponent("AudioListener", {}, { requires: [Transform] });
