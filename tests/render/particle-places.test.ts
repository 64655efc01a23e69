import { expect, test } from "bun:test";
import {
  emitParticles,
  Parent,
  ParticleEmitter,
  rotateZ,
  setPosition,
  Transform,
  teleport,
} from "minamo";
import { followViewer } from "../../engine/voxel/origin.ts";
import { emptyGame, flatCamera, range } from "../support/scenes.ts";

const DOT = { rate: 0, speed: [0, 0], life: [5, 5], size: [0.8], opacity: [1], sizeVariation: 0 };

/** `lit` gives the whole metres along x, from −15 to 15, at which there are particles. */
async function stage(settings = {}) {
  const game = await emptyGame();
  const { world } = game;
  flatCamera(world, { height: 1 });
  const carrier = world.spawn(Transform());
  const emitter = world.spawn(
    ParticleEmitter({ ...DOT, ...settings }),
    Parent({ entity: carrier }),
  );
  const lit = async () => {
    const frame = await game.capture({ width: 31, height: 1 });
    return range(31).flatMap((x) => (frame.pixel(x, 0)[0] > 60 ? [x - 15] : []));
  };
  /** Runs a frame, and `action` at that moment of it. */
  const once = (phase, action) => {
    let isDue = phase !== "between frames";
    if (isDue) game.app.addSystem({ name: "once", phase, runIf: () => isDue, run: action });
    else action();
    game.step();
    isDue = false;
  };
  game.step();
  await lit();
  return Object.assign(game, { carrier, emitter, lit, once });
}

const MOMENTS = ["update", "frame", "between frames"];

test.each(MOMENTS)("each of many bursts leaves from where it was asked for: %s", async (moment) => {
  using game = await stage();
  const { world, carrier, emitter } = game;
  const places = range(14).map((index) => index * 2 - 13);
  game.once(moment, () => {
    for (const [index, x] of places.entries()) {
      teleport(world, index % 2 ? carrier : emitter, x, 0, 0);
      teleport(world, index % 2 ? emitter : carrier, 0, 0, 0);
      emitParticles(world, emitter, 3);
    }
    teleport(world, carrier, 500, 0, 0);
  });
  expect(await game.lit()).toEqual(places);
});

test("each burst keeps the way that the emitter faced", async () => {
  using game = await stage({ speed: [4, 4], spread: 0 });
  for (const turn of [Math.PI / 2, Math.PI]) {
    rotateZ(game.world, game.carrier, turn);
    emitParticles(game.world, game.emitter, 3);
  }
  game.run(1);
  expect(await game.lit()).toEqual([-4, 4]);
});

test("between two steps, a burst leaves from where the emitter is drawn", async () => {
  using game = await stage();
  const { world, carrier } = game;
  game.app.addSystem({ name: "dash", run: () => setPosition(world, carrier, 8, 0, 0) });
  game.app.update(world.time.fixedStep / 4);
  emitParticles(world, game.emitter, 3);
  expect(await game.lit()).toEqual([2]);
});

test.each(MOMENTS)(
  "a teleported parent leaves no streak, but a moved one does: %s",
  async (moment) => {
    using game = await stage({ rate: 3000 });
    const { world, carrier } = game;
    game.once(moment, () => teleport(world, carrier, 5, 0, 0));
    game.step(3);
    expect(await game.lit()).toEqual([0, 5]);
    setPosition(world, carrier, 9, 0, 0);
    game.step();
    expect(await game.lit()).toEqual([0, 5, 6, 7, 8, 9]);
  },
);

test("in a long frame, those born before a teleport stay behind", async () => {
  using game = await stage({ rate: 60, life: [0.5, 0.5] });
  game.run(2);
  teleport(game.world, game.emitter, 5, 0, 0);
  game.run(0.2);
  expect(await game.lit()).toEqual([0, 5]);
});

test.each(MOMENTS)("a last burst outlives its emitter, and then ends: %s", async (moment) => {
  using game = await stage();
  const { world, carrier, emitter } = game;
  emitParticles(world, emitter, 3);
  game.step();
  expect(await game.lit()).toEqual([0]);
  game.once(moment, () => {
    teleport(world, carrier, -7, 0, 0);
    emitParticles(world, emitter, 3);
    world.destroy(carrier);
  });
  game.run(4);
  expect(await game.lit()).toEqual([-7]);
  game.run(1.1);
  expect(await game.lit()).toEqual([]);
});

test.each([false, true])(
  "a shift of the origin changes nothing seen (follows: %p)",
  async (follows) => {
    using game = await stage({ rate: 600, follows });
    const { world, emitter } = game;
    for (const x of [3, 6]) {
      await game.lit();
      teleport(world, emitter, x, 0, 0);
      emitParticles(world, emitter, 3);
      game.step();
    }
    expect(followViewer(world, [1100, 0, -2100])).toBe(true);
    game.step();
    expect(await game.lit()).toEqual(follows ? [6] : [0, 3, 6]);
    game.step();
    expect(await game.lit()).toEqual(follows ? [6] : [0, 3, 6]);
  },
);
