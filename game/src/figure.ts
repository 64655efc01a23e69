// What the lamplighter and the villagers share: one animation graph, and footsteps.
import {
  AnimationEvent,
  Biped,
  BlobShadow,
  defineAnimationGraph,
  defineScript,
  GraphAnimator,
  splash,
} from "minamo";
import { playSound } from "minamo/audio";
import { isWading } from "./river.ts";

const stepsOf = (seconds: number) =>
  [0.03, 0.53].map((share) => ({ name: "step", time: share * seconds }));

/** The Biped fills `locomotion` in, and the CharacterController sets `grounded`. */
const graph = defineAnimationGraph({
  parameters: { grounded: true, cowering: false, throwing: false, reaching: false, waving: false },
  states: { locomotion: null, leap: { clip: "Jump", loop: false }, cower: { clip: "Cower" } },
  transitions: [
    { to: "cower", when: { cowering: true }, fade: 0.4 },
    { from: "locomotion", to: "leap", when: { grounded: false }, fade: 0.12 },
    { to: "locomotion", when: { grounded: true, cowering: false }, fade: 0.15 },
  ],
  layers: [
    {
      mask: ["Chest"],
      states: {
        free: null,
        hurl: { clip: "Throw", loop: false },
        reach: { clip: "Reach" },
        wave: { clip: "Wave" },
      },
      transitions: [
        { to: "hurl", trigger: "throwing", fade: 0.08 },
        { from: "hurl", to: "free", after: 0.85 },
        { from: "free", to: "reach", when: { reaching: true } },
        { from: "reach", to: "free", when: { reaching: false } },
        { from: "free", to: "wave", when: { waving: true } },
        { from: "wave", to: "free", when: { waving: false }, fade: 0.4 },
      ],
    },
  ],
  events: { Walk: stepsOf(1), Run: stepsOf(0.62) },
});

export const Figure = defineScript(
  "Figure",
  {},
  {
    requires: [Biped, BlobShadow],
    start(self) {
      self.set(GraphAnimator, { graph });
      self.set(Biped, { movesItself: false, turnSpeed: 11 });
      self.set(BlobShadow, { radius: 0.45, opacity: 0.5 });
    },
  },
).on(AnimationEvent, ({ world, entity, position }, event) => {
  if (event.entity !== entity) return;
  const isWet = isWading(world, position);
  if (isWet) splash(world, position, 0.8);
  const [volume, rate] = [event.clip === "Run" ? 0.6 : 0.3, world.random.range(0.85, 1.15)];
  playSound(world, `sounds/${isWet ? "wade" : "step"}.wav`, {
    position,
    volume,
    rate,
    nearDistance: 4,
  });
});
