import {
  type Coroutine,
  defineScript,
  type Entity,
  FollowCamera,
  f32,
  findWithin,
  getJointPosition,
  getWorldPosition,
  i32,
  Model,
  Parent,
  PointLight,
  type SelfOf,
  Socket,
  setParameter,
  stickOnGround,
  Transform,
  type Vec3,
  vec3,
  type World,
  wait,
} from "minamo";
import { AudioListener } from "minamo/audio";
import { NavAgent } from "minamo/navigation";
import { CharacterController, jump } from "minamo/physics";
import { Ant } from "./ants.ts";
import { CAMERA_EFFECTS, PLAYER_LENS } from "./cameras.ts";
import { Jump, Kindle, Move, Sneak, Throw } from "./controls.ts";
import { Figure } from "./figure.ts";
import { FLIGHT_SECONDS, takePots, throwPot } from "./fire.ts";
import { darkLanterns, Kindled, wardOver } from "./lanterns.ts";
import { Bitten, Noise, Prey } from "./messages.ts";
import { isPlaying, Night } from "./night.ts";
import { isWading } from "./river.ts";
import { LOOSE } from "./walking.ts";

export const MOST_HEALTH = 5;
export const MOST_POTS = 5;
export const LANTERN_REACH = 2;
const SPEEDS = { run: 4.5, sneak: 1.4, wade: 2 };
const KINDLING_SECONDS = 1.5;
const HEALING_SECONDS = 8;
const THROW_RANGE = 11;

export const Lamplighter = defineScript(
  "Lamplighter",
  {
    health: f32(MOST_HEALTH, { min: 0, max: MOST_HEALTH }),
    pots: i32(3, { min: 0, max: MOST_POTS }),
    /** How far she is through lighting a lantern. */
    kindling: f32(0, { min: 0, max: 1 }),
    /** Seconds before she can be bitten again, and before she can throw again. */
    safety: f32(0, { min: 0 }),
    recovery: f32(0, { min: 0 }),
  },
  {
    requires: [CharacterController, Figure, Prey],
    start({ world, entity }) {
      world.set(entity, CharacterController, { height: 1.7, layer: LOOSE });
      const held = world.spawn(
        Parent({ entity }),
        Socket({ joint: "LeftHand" }),
        Transform({ position: [0, -0.06, 0] }),
        Model({ src: "models/hand-lantern.glb" }),
      );
      world.spawn(
        Parent({ entity: held }),
        Transform({ position: [0.25, -0.2, 0] }),
        PointLight({ color: "#ffc27a", intensity: 1.6, range: 7 }),
      );
      const follow = FollowCamera({
        target: entity,
        distance: 5.2,
        pitch: 0.2,
        offset: [0, 1.6, 0],
      });
      world.spawn(PLAYER_LENS, follow, AudioListener(), ...CAMERA_EFFECTS);
    },
    run(self) {
      self.every(0.4, () => listenAndHeal(self, 0.4));
    },
    fixedUpdate(self, delta) {
      const { world, entity, input } = self;
      self.safety -= delta;
      self.recovery -= delta;
      setParameter(world, entity, "cowering", self.health === 0);
      if (!isPlaying(world)) return self.set(CharacterController, { move: [0, 0, 0] });

      const isKindling = kindle(self, delta);
      const gait = isWading(world, self.position) ? "wade" : "run";
      const speed = isKindling ? 0 : SPEEDS[input.isDown(Sneak) ? "sneak" : gait];
      self.set(CharacterController, { move: stickOnGround(world, Move, speed) });
      if (input.wasPressed(Jump)) jump(world, entity);
      if (input.wasPressed(Throw) && self.pots > 0 && self.recovery === 0) self.run(hurl(self));
    },
  },
).on(Bitten, (self, from) => {
  if (self.safety > 0 || !isPlaying(self.world)) return;
  self.safety = 1.5;
  self.kindling = 0;
  self.health = Math.floor(self.health) - 1;
  const [x, , z] = vec3.setLength(vec3.subtract(self.position, from), 5);
  self.set(CharacterController, { velocity: [x, 3.5, z] });
  if (self.health === 0) self.world.resource(Night).outcome = "bitten";
});

type Self = SelfOf<typeof Lamplighter>;

export const lamplighterOf = (world: World): Entity => world.query(Lamplighter)[0];

/** Running is heard, and a lantern's light heals. */
function listenAndHeal(self: Self, seconds: number): void {
  const { world, position } = self;
  if (!isPlaying(world)) return;
  const isLoud = vec3.length(self.get(CharacterController).velocity) > SPEEDS.sneak + 0.3;
  if (isLoud) world.emit(Noise, { position: [...position] as Vec3, reach: 11 });
  if (wardOver(world, self.entity)) self.health += seconds / HEALING_SECONDS;
  if (self.pots < MOST_POTS && takePots(world, position)) self.pots += 2;
}

function kindle(self: Self, delta: number): boolean {
  const { world } = self;
  const [lantern] = self.input.isDown(Kindle)
    ? darkLanterns(world, self.position, LANTERN_REACH)
    : [];
  setParameter(world, self.entity, "reaching", Boolean(lantern));
  self.kindling = lantern ? self.kindling + delta / KINDLING_SECONDS : 0;
  if (!lantern) return false;
  const [x, , z] = vec3.subtract(getWorldPosition(world, lantern), self.position);
  self.turnTowards(x, z, 10 * delta);
  if (self.kindling === 1) self.send(lantern, Kindled);
  return true;
}

/** Where the nearest living ant is about to be, or else the ground ahead. */
function aim({ world, entity, position }: Self): ArrayLike<number> {
  const near = findWithin(world, position, THROW_RANGE, Ant);
  const ant = near.find((each) => world.get(each, Ant).state !== "dead");
  if (!ant)
    return vec3.add(position, vec3.transformQuat([0, 0, 7], world.get(entity, Transform).rotation));
  return vec3.addScaled(
    getWorldPosition(world, ant),
    world.get(ant, NavAgent).velocity,
    FLIGHT_SECONDS * 0.7,
  );
}

function* hurl(self: Self): Coroutine {
  const { world, entity } = self;
  self.recovery = 0.8;
  setParameter(world, entity, "throwing", true);
  yield* wait(0.28);
  self.pots--;
  world.resource(Night).potsThrown++;
  throwPot(world, getJointPosition(world, entity, "Head"), aim(self));
}
