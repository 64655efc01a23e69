// Fire pots: the stores that hold them, their flight, and the fire that they leave.
import {
  definePrefab,
  defineScript,
  type Entity,
  entityRef,
  f32,
  findWithin,
  getChildren,
  Hidden,
  Model,
  ParticleEmitter,
  PointLight,
  splash,
  Transform,
  type Vec3,
  vec3,
  type World,
} from "minamo";
import { AudioSource, playSound } from "minamo/audio";
import { NavAgent } from "minamo/navigation";
import { Collider, Gravity, RigidBody } from "minamo/physics";
import { Ward } from "./lanterns.ts";
import { Burnt, Noise } from "./messages.ts";
import { isWading } from "./river.ts";
import { LOOSE } from "./walking.ts";

export const FLIGHT_SECONDS = 0.6;
const BLAST_RADIUS = 2.8;
const RESTOCK_SECONDS = 75;

const Fire = defineScript(
  "Fire",
  { secondsLeft: f32(9) },
  {
    fixedUpdate(self, delta) {
      self.secondsLeft -= delta;
      const strength = Math.max(0, Math.min(1, self.secondsLeft / 2 - 0.5));
      const intensity = strength * (14 + 3 * Math.sin(self.secondsLeft * 17));
      self.world.set(getChildren(self.world, self.entity)[0], PointLight, { intensity });
      self.set(ParticleEmitter, { rate: strength * 150 });
      self.set(AudioSource, { volume: strength });
      if (self.secondsLeft < 0) self.destroy();
    },
  },
);

const FLAMES = { color: ["#ffc030", "#ff8008", "#a03000"], opacity: [0, 0.45, 0.3, 0], glow: 1.5 };

const fire = definePrefab(
  Fire(),
  Ward({ radius: 4 }),
  definePrefab(Transform({ position: [0, 0.7, 0] }), PointLight({ color: "#ff8a30", range: 10 })),
  AudioSource({ src: "sounds/fire.wav", loop: true, nearDistance: 4 }),
  ParticleEmitter({
    ...FLAMES,
    burst: 90,
    shape: "disc",
    extent: [2, 0, 2],
    life: [0.5, 1],
    acceleration: [0, 2.2, 0],
    turbulence: 2,
    size: [0.6, 0.55, 0.1],
  }),
);

const Pot = defineScript(
  "Pot",
  {},
  {
    fixedUpdate(self) {
      if (!isWading(self.world, self.position)) return;
      splash(self.world, self.position, 2);
      playSound(self.world, "sounds/wade.wav", { position: self.position, nearDistance: 6 });
      self.destroy();
    },
    collisionEnter(self) {
      const { world } = self;
      if (!world.isAlive(self.entity)) return;
      const position = [...self.position] as Vec3;
      fire.spawn(world, Transform({ position: vec3.add(position, [0, 0.15, 0]) }));
      for (const near of findWithin(world, position, BLAST_RADIUS, NavAgent))
        self.send(near, Burnt);
      world.emit(Noise, { position, reach: 20 });
      playSound(world, "sounds/smash.wav", { position, nearDistance: 8 });
      self.destroy();
    },
  },
);

const pot = definePrefab(
  Pot(),
  Model({ src: "models/pot.glb" }),
  Collider({ shape: "sphere", radius: 0.15, layer: LOOSE, ignores: [LOOSE] }),
  PointLight({ color: "#ff9030", intensity: 3, range: 4 }),
  ParticleEmitter({ ...FLAMES, rate: 90, life: [0.2, 0.4], size: [0.22, 0.05] }),
);

/** On the arc that comes down at `target`. */
export function throwPot(world: World, from: ArrayLike<number>, target: ArrayLike<number>): Entity {
  const straight = vec3.divScalar(vec3.subtract(target as Vec3, from as Vec3), FLIGHT_SECONDS);
  const velocity = vec3.addScaled(straight, world.resource(Gravity).vector, -FLIGHT_SECONDS / 2);
  playSound(world, "sounds/throw.wav", { position: from });
  return pot.spawn(
    world,
    Transform({ position: from }),
    RigidBody({ velocity, angularVelocity: [5, 0, 3], continuous: true }),
  );
}

/** `stock` is the pots that show on it. */
export const PotStore = defineScript(
  "PotStore",
  { stock: entityRef(), secondsEmpty: f32(0, { min: 0 }) },
  {
    fixedUpdate(self, delta) {
      if (self.secondsEmpty === 0) return;
      self.secondsEmpty -= delta;
      if (self.secondsEmpty === 0) self.world.remove(self.stock, Hidden);
    },
  },
);

/** False if there is no store in reach that has any. */
export function takePots(world: World, position: ArrayLike<number>): boolean {
  const { secondsEmpty, stock } = world.store(PotStore);
  const store = findWithin(world, position, 1.6, PotStore).find((each) => secondsEmpty[each] === 0);
  if (!store) return false;
  secondsEmpty[store] = RESTOCK_SECONDS;
  world.add(stock[store], Hidden());
  playSound(world, "sounds/pick-up.wav");
  return true;
}
