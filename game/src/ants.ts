import {
  BlobShadow,
  type Coroutine,
  defineAnimationGraph,
  definePrefab,
  defineScript,
  distanceBetween,
  type Entity,
  f32,
  findWithin,
  GraphAnimator,
  getWorldPosition,
  Model,
  oneOf,
  PointLight,
  type SelfOf,
  setParameter,
  Transform,
  type Vec3,
  vec3,
  vec3f,
  wait,
} from "minamo";
import { AudioSource, playSound } from "minamo/audio";
import { NavAgent } from "minamo/navigation";
import { castRay } from "minamo/physics";
import { wardOver } from "./lanterns.ts";
import { Bitten, Burnt, Noise, Prey } from "./messages.ts";
import { dangerOf, isPlaying } from "./night.ts";
import { ANT_GAIT, halt, hasArrived, TOWN_ONLY, walkTo } from "./walking.ts";

/** Metres a second at which the clip "Walk" covers the ground. */
export const ANT_WALK_SPEED = 2;
const THINKING_SECONDS = 0.25;
const JAW_REACH = 1.6;
const PATROL_RADIUS = 16;

const graph = defineAnimationGraph({
  parameters: { pace: 1, biting: false, dead: false },
  states: {
    stand: { clip: "Idle" },
    walk: { clip: "Walk", speed: "pace" },
    bite: { clip: "Bite", loop: false },
    die: { clip: "Die", loop: false },
  },
  transitions: [
    { to: "die", when: { dead: true }, fade: 0.1 },
    { to: "bite", trigger: "biting", fade: 0.08 },
    { from: "bite", to: "stand", after: 0.9 },
    { from: "stand", to: "walk", when: { pace: { above: 0.1 } } },
    { from: "walk", to: "stand", when: { pace: { below: 0.05 } } },
  ],
});

export const Ant = defineScript(
  "Ant",
  {
    state: oneOf("patrol", "investigate", "chase", "search", "retreat", "dead"),
    /** Seconds before it tires of its state. */
    patience: f32(0, { min: 0 }),
    home: vec3f(),
  },
  {
    requires: [NavAgent],
    fixedUpdate(self, delta) {
      const [x, , z] = self.get(NavAgent).velocity;
      setParameter(self.world, self.entity, "pace", Math.hypot(x, z) / ANT_WALK_SPEED);
      self.patience -= delta;
      if (self.state === "dead" && self.patience === 0) self.destroy();
    },
    *run(self): Coroutine {
      while (self.state !== "dead") {
        const prey = think(self);
        if (prey && distanceBetween(self.world, self.entity, prey) < JAW_REACH)
          yield* bite(self, prey);
        yield* wait(THINKING_SECONDS * self.world.random.range(0.8, 1.2));
      }
    },
  },
)
  .on(Noise, (self, { position, reach }) => {
    const isIdle =
      self.state === "patrol" || self.state === "search" || self.state === "investigate";
    if (isIdle && vec3.distance(self.position, position) < reach)
      go(self, "investigate", position, 2.6, 8);
  })
  .on(Burnt, (self) => {
    self.state = "dead";
    self.patience = 4;
    self.set(NavAgent, { destination: null, avoids: false });
    setParameter(self.world, self.entity, "dead", true);
    self.set(AudioSource, { playing: false });
  });

type Self = SelfOf<typeof Ant>;

function go(
  self: Self,
  state: Self["state"],
  goal: ArrayLike<number>,
  speed: number,
  patience: number,
): void {
  Object.assign(self, { state, patience });
  walkTo(self.world, self.entity, goal, speed);
  self.set(AudioSource, { rate: state === "chase" ? 1.6 : 1 });
}

function somewhereNear({ world }: Self, centre: ArrayLike<number>, radius: number): Vec3 {
  const offset = (): number => world.random.range(-radius, radius);
  return [centre[0] + offset(), centre[1], centre[2] + offset()];
}

/** The nearest prey that is in sight, and out of the light. */
function findPrey({ world, position, state }: Self): Entity | undefined {
  const sight = state === "chase" ? 13 : 6 + 4 * dangerOf(world);
  const origin = vec3.add(position, [0, 0.8, 0]);
  return findWithin(world, position, sight, Prey).find((prey) => {
    const direction = vec3.subtract(vec3.add(getWorldPosition(world, prey), [0, 1.2, 0]), origin);
    const wall = castRay(
      world,
      { origin, direction },
      { ...TOWN_ONLY, maxDistance: vec3.length(direction) },
    );
    return !wall && !wardOver(world, prey, -0.8);
  });
}

/** Chooses what to do next, and returns the prey that it is after. */
function think(self: Self): Entity | undefined {
  const { world, entity, position } = self;
  const ward = wardOver(world, entity);
  if (ward) {
    const away = vec3.setLength(vec3.subtract(position, getWorldPosition(world, ward)), 7);
    go(self, "retreat", somewhereNear(self, vec3.add(position, away), 2), 3.4, 1.5);
  }
  if (self.state === "retreat" && self.patience > 0) return undefined;

  const prey = isPlaying(world) ? findPrey(self) : undefined;
  const isDone = hasArrived(world, entity) || self.patience === 0;
  if (prey) go(self, "chase", getWorldPosition(world, prey), 3.2 + 1.1 * dangerOf(world), 5);
  else if (isDone && (self.state === "chase" || self.state === "investigate")) {
    go(self, "search", somewhereNear(self, position, 4), 1.6, 4);
  } else if (self.state === "search" ? self.patience === 0 : isDone) {
    go(self, "patrol", somewhereNear(self, self.home, PATROL_RADIUS), 1.4, 20);
  }
  return prey;
}

/** There is a moment in which to get away. */
function* bite(self: Self, prey: Entity): Coroutine {
  const { world, entity } = self;
  halt(world, entity);
  setParameter(world, entity, "biting", true);
  yield* wait(0.35);
  if (self.state === "dead") return;
  playSound(world, "sounds/bite.wav", { position: self.position, nearDistance: 5 });
  const isCaught = world.has(prey, Prey) && distanceBetween(world, entity, prey) < JAW_REACH + 0.3;
  if (isCaught) self.send(prey, Bitten, [...self.position] as Vec3);
  yield* wait(0.6);
}

export const ant = definePrefab(
  Ant(),
  NavAgent(ANT_GAIT),
  Model({ src: "models/ant.glb" }),
  GraphAnimator({ graph }),
  BlobShadow({ radius: 1, opacity: 0.5 }),
  AudioSource({ src: "sounds/ant.wav", loop: true, volume: 0.6, range: 18 }),
  definePrefab(
    Transform({ position: [0, 0.95, 1.1] }),
    PointLight({ color: "#ff4018", intensity: 0.7, range: 2.5 }),
  ),
);

/** Keeps one ant about at first, and up to four as the danger grows. */
export const Nest = defineScript(
  "Nest",
  {},
  {
    *run({ world, position }) {
      for (;;) {
        const { home } = world.store(Ant);
        const own = world
          .query(Ant)
          .filter((each) => home[each * 3 + 2] === position[2] && home[each * 3] === position[0]);
        if (own.length < 1 + Math.round(3 * dangerOf(world)))
          ant.spawn(world, Transform({ position }), Ant({ home: position }));
        yield* wait(world.random.range(15, 25));
      }
    },
  },
);
