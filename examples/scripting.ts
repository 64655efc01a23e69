// Collect the gems with WASD, or click where to go. Left alone, the robot plays by itself.
import {
  Animator,
  defineEvent,
  definePlugin,
  definePrefab,
  defineScript,
  defineStick,
  f32,
  findWithin,
  getWorldPosition,
  hsl,
  i32,
  Label,
  Material,
  MeshRenderer,
  Model,
  pick,
  type SelfOf,
  sphereMesh,
  stickOnGround,
  Transform,
  type Vec3,
  vec3,
  vec3f,
  wait,
  waitFor,
  waitUntil,
} from "minamo";
import { setStage } from "./scenery/stage.ts";

const Move = defineStick("move");
const Collected = defineEvent("Collected");
const PATIENCE = 3;

const Gem = defineScript(
  "Gem",
  { spin: f32(2) },
  {
    update: (self, delta) => self.rotateY(self.spin * delta),
    *run(self) {
      self.tween(Transform, { scale: [1, 1.5, 1] }, 0.5, { ease: "back" });
      yield* waitFor(Collected);
      self.destroy();
    },
  },
);

const gem = definePrefab(
  Gem(),
  Transform({ scale: [0.01, 0.01, 0.01] }),
  MeshRenderer({
    mesh: sphereMesh({ radius: 0.2, segments: 4 }),
    material: new Material({ roughness: 0.25 }),
    glow: 0.3,
  }),
);

const Mine = defineScript(
  "Mine",
  { most: i32(9) },
  {
    *run({ world, most }) {
      for (;;) {
        yield* waitUntil(() => world.query(Gem).length < most);
        const { random } = world;
        const position = [random.range(-3.5, 3.5), 0.5, random.range(-3, 3)];
        const tint = hsl(random.range(0, 1), 0.9, 0.55);
        gem.spawn(world, Transform({ position }), MeshRenderer({ tint }));
        yield* wait(0.15);
      }
    },
  },
);

const Robot = defineScript(
  "Robot",
  { speed: f32(2.6), gems: i32(), idleSeconds: f32(PATIENCE), goal: vec3f() },
  {
    requires: [Animator, Label],
    fixedUpdate(self, delta) {
      const [x, , z] = chooseWay(self, delta);
      self.translate(x * self.speed * delta, 0, z * self.speed * delta);
      self.turnTowards(x, z, 10 * delta);
      self.set(Animator, { clip: x || z ? "Run" : "Idle" });
      for (const near of findWithin(self.world, self.position, 0.75, Gem)) {
        self.send(near, Collected);
        self.gems++;
      }
      self.set(Label, { text: `${self.gems} gems` });
    },
  },
);

function chooseWay(self: SelfOf<typeof Robot>, delta: number): Vec3 {
  const { world, input, position } = self;
  const steering = stickOnGround(world, Move);
  const clicked = input.wasPressed("MouseLeft") && pick(world)?.point;
  const isSteered = vec3.length(steering) > 0;
  self.idleSeconds = isSteered || clicked ? 0 : self.idleSeconds + delta;
  if (isSteered) {
    self.goal = position;
    return steering;
  }
  const [nearest] = self.idleSeconds > PATIENCE ? findWithin(world, position, 99, Gem) : [];
  self.goal = clicked || (nearest ? getWorldPosition(world, nearest) : self.goal);
  const [x, , z] = vec3.subtract(self.goal, position);
  const distance = Math.hypot(x, z);
  return distance > 0.1 ? [x / distance, 0, z / distance] : [0, 0, 0];
}

export default definePlugin(({ world }) => {
  setStage(world, [0, 0.2, 0], 10, 0, 0.6);
  world.spawn(Mine());
  world.spawn(Robot(), Model({ src: "keeper.glb" }), Label({ offset: [0, 1.7, 0] }));
});
