// What the lamplighter and the villagers share: one animation graph, footsteps, and the last dance.
import {
  AnimationEvent,
  Biped,
  BlobShadow,
  type Coroutine,
  defineAnimationGraph,
  defineScript,
  GraphAnimator,
  setParameter,
  splash,
  vec3,
  wait,
  waitUntil,
} from "minamo";
import { playSound } from "minamo/audio";
import { Night } from "./night.ts";
import { isWading } from "./river.ts";

const stepsOf = (seconds: number) =>
  [0.03, 0.53].map((share) => ({ name: "step", time: share * seconds }));

/** The Biped fills `locomotion` in, and the CharacterController sets `grounded`. */
const graph = defineAnimationGraph({
  parameters: {
    grounded: true,
    cowering: false,
    throwing: false,
    reaching: false,
    waving: false,
    clapping: false,
    dancing: false,
    tempo: 1,
  },
  states: {
    locomotion: null,
    leap: { clip: "Jump", loop: false },
    cower: { clip: "Cower" },
    clap: { clip: "Clap", speed: "tempo" },
    jig: { clip: "Jig", speed: "tempo" },
  },
  transitions: [
    { to: "cower", when: { cowering: true }, fade: 0.4 },
    { from: "locomotion", to: "leap", when: { grounded: false }, fade: 0.12 },
    { from: "locomotion", to: "clap", when: { clapping: true }, fade: 0.3 },
    { from: "locomotion", to: "jig", when: { dancing: true }, fade: 0.3 },
    {
      to: "locomotion",
      when: { grounded: true, cowering: false, clapping: false, dancing: false },
      fade: 0.15,
    },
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
      self.set(Biped, { movesItself: false, turnSpeed: 11 });
      self.set(BlobShadow, { radius: 0.45, opacity: 0.5 });
    },
    *run(self): Coroutine {
      const { world, entity } = self;
      // Here rather than in `start`, as a checkpoint may hold a graph without the dances.
      if (!self.get(GraphAnimator).graph?.states.jig) self.set(GraphAnimator, { graph });
      yield* waitUntil(() => world.resource(Night).outcome === "won");
      yield* waitUntil(() => vec3.length(self.get(Biped).velocity) < 0.1);
      // Each begins in their own time and keeps their own beat, so that it is never a drill.
      const turn = world.query(Biped).filter((other) => other < entity).length;
      yield* wait(0.1 + turn * 0.17);
      setParameter(world, entity, "tempo", 0.85 + ((turn * 0.618) % 1) * 0.4);
      setParameter(world, entity, turn % 3 === 2 ? "dancing" : "clapping", true);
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
