import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import * as minamo from "minamo";
import { Audio } from "minamo/audio";
import { NavAgent } from "minamo/navigation";
import { CharacterController, findOverlapping } from "minamo/physics";
import { createTestGame } from "minamo/testing";
import { Ant, ant, Nest } from "../../game/src/ants.ts";
import { Jump, Kindle, Move, Sneak, Throw } from "../../game/src/controls.ts";
import lanternRiver from "../../game/src/game.ts";
import { Lamplighter, lamplighterOf } from "../../game/src/lamplighter.ts";
import { darkLanterns, wardOver } from "../../game/src/lanterns.ts";
import { screenOf } from "../../game/src/menus.ts";
import { Night, SECONDS_TO_DAWN } from "../../game/src/night.ts";
import { villagersWho } from "../../game/src/villagers.ts";
import { TOWN_ONLY } from "../../game/src/walking.ts";
import { ROOT, range } from "../support/scenes.ts";
import { choose, headFor, heroAt, playUntil } from "./player.ts";

const { Hud, Random, Transform, getWorldPosition, teleport, vec3 } = minamo;
const GAME_ASSETS = join(ROOT, "game/public");
const open = (options = {}) =>
  createTestGame(lanternRiver, { assets: GAME_ASSETS, capacity: 4096, ...options });
const read = (game, selector) => game.world.resource(Hud).read(selector);

async function started(options) {
  const game = await open(options);
  game.step();
  expect(screenOf(game.world)).toBe("title");
  await choose(game);
  return game;
}

/** A game with no ants but one, at `antAt`. */
async function duel(hero, antAt) {
  const game = await started();
  const { world } = game;
  for (const other of [...world.query(Nest), ...world.query(Ant)]) world.destroy(other);
  teleport(world, lamplighterOf(world), ...hero);
  const foe = ant.spawn(world, Transform({ position: antAt }), Ant({ home: antAt }));
  return Object.assign(game, { foe, state: () => world.get(foe, Ant).state });
}

test("it is won with the controls alone, and a checkpoint on the way resumes in a new game", async () => {
  const saves = new Map();
  using game = await started({ saves });
  playUntil(game, ({ rescued }) => rescued === 2);
  await game.app.ready();
  const checkpoint = {
    saves: new Map(saves),
    place: heroAt(game.world),
    dark: darkLanterns(game.world, [0, 0, 0], 99),
  };
  const night = playUntil(game);
  // As a player would, it takes the checkpoint after a death, and tries another timing.
  for (let retry = 1; night.outcome === "bitten" && retry <= 4; retry++) {
    await choose(game);
    game.run(retry * 3);
    playUntil(game);
  }
  expect([night.outcome, read(game, "#end h1"), read(game, "#rescued")]).toEqual([
    "won",
    "All aboard",
    "5 of 5",
  ]);
  expect(game.world.resource(Audio).history).toContain("sounds/rescue.wav");
  expect([...game.world.log.errors, ...game.world.log.warnings]).toEqual([]);

  using resumed = await started({ saves: checkpoint.saves });
  expect(villagersWho(resumed.world, "safe")).toHaveLength(2);
  expect(vec3.distance(heroAt(resumed.world), checkpoint.place)).toBeLessThan(1);
  expect(darkLanterns(resumed.world, [0, 0, 0], 99)).toEqual(checkpoint.dark);
  expect(playUntil(resumed, ({ rescued }) => rescued === 3).outcome).toBe("playing");
  expect(resumed.world.log.errors).toEqual([]);
});

test("a checkpoint of the first release resumes, with its villager still on the way to the boat", async () => {
  const file = Bun.file(join(ROOT, "tests/fixtures/released/dc81285/game/checkpoint.save.json"));
  const text = await file.text();
  const walkers = JSON.parse(text).entities.filter(({ components }) => components?.Walker);
  const { route } = walkers.find(({ components }) => components.Villager?.state === "safe")
    .components.Walker;
  using game = await started({ saves: new Map([["checkpoint", text]]) });
  const { world } = game;
  expect(world.query(NavAgent)).toHaveLength(walkers.length);
  game.run(6);
  const [saved] = villagersWho(world, "safe");
  expect(vec3.distance(getWorldPosition(world, saved), route.at(-1))).toBeLessThan(0.4);
  expect(playUntil(game, ({ rescued }) => rescued === 2).outcome).toBe("playing");
  expect([...world.log.errors, ...world.log.warnings]).toEqual([]);
});

test("walking into a nest loses, and a new game begins whole", async () => {
  using game = await started();
  const { world } = game;
  const nest = getWorldPosition(world, world.query(Nest)[0]);
  const night = playUntil(
    game,
    ({ seconds }) => seconds > 200,
    () => headFor(game, nest),
  );
  expect([night.outcome, screenOf(world), read(game, "#health")]).toEqual([
    "bitten",
    "end",
    "♡♡♡♡♡",
  ]);
  game.input.releaseAll();
  await choose(game);
  expect([night.outcome, read(game, "#health"), read(game, "#clock")]).toEqual([
    "playing",
    "♥♥♥♥♥",
    "12:00",
  ]);

  night.seconds = SECONDS_TO_DAWN - 1;
  game.run(1.1);
  expect(read(game, "#end h1")).toBe("Dawn");
});

test("ten minutes of random input never leave the world, stick in a wall or throw", async () => {
  using game = await started();
  const { world, input } = game;
  const random = new Random(3);
  const visited = new Set();
  let anchor = heroAt(world);
  for (let turn = 1; turn <= 1200; turn++) {
    if (turn % 5 === 1) input.tilt(Move, random.range(-1, 1), random.range(-1, 1));
    input.movePointer(random.range(-40, 40), random.range(-40, 40));
    for (const button of [Jump, Throw, Kindle, Sneak, "MouseRight"])
      input.press(button, Number(random.next() < 0.15));
    // Ants would otherwise end the run early, and it would see little of the town.
    world.set(lamplighterOf(world), Lamplighter, { health: 5, pots: 3 });
    if (turn % 100 === 0)
      teleport(
        world,
        lamplighterOf(world),
        random.pick([-30.5, -10, 0, 10, 30.5]),
        3,
        random.range(-38, 40),
      );
    game.run(0.5);
    const [x, y, z] = heroAt(world);
    expect([Math.abs(x) < 41.2, y > -1.6, Math.abs(z) < 58], `${[x, y, z]}`).toEqual([
      true,
      true,
      true,
    ]);
    expect(
      findOverlapping(world, { radius: 0.2, height: 1.4 }, [x, y + 0.85, z], TOWN_ONLY),
    ).toEqual([]);
    visited.add(`${Math.floor(x / 5)} ${Math.floor(z / 5)}`);
    if (turn % 50 > 0) continue;
    expect(vec3.distance(anchor, [x, y, z])).toBeGreaterThan(0.05);
    anchor = [x, y, z];
  }
  expect(visited.size).toBeGreaterThan(60);
  expect([world.resource(Night).outcome, world.log.errors]).toEqual(["playing", []]);
});

test("an ant hears running but not sneaking, and comes by the bridge", async () => {
  using game = await duel([-9, 0, -10], [9, 0, -10]);
  const { world } = game;
  world.set(game.foe, Ant, { state: "search", patience: 99 });
  teleport(world, lamplighterOf(world), 0.5, -1.5, -10);
  const shuffle = (seconds) => {
    for (const side of range(seconds * 2)) {
      game.input.tilt(Move, 0, side % 2 ? 1 : -1);
      game.run(0.5);
    }
  };
  game.input.press(Sneak);
  shuffle(2);
  expect(game.state()).toBe("search");
  game.input.release(Sneak);
  shuffle(1);
  expect(game.state()).toBe("investigate");

  game.input.releaseAll();
  world.set(game.foe, Ant, { state: "patrol", patience: 0, home: [-30, 0, -10] });
  const crossing = range(200).map(() => {
    game.run(0.2);
    return getWorldPosition(world, game.foe);
  });
  const overWater = crossing.filter(([x]) => Math.abs(x) < 5);
  expect(overWater.length).toBeGreaterThan(10);
  expect(overWater.filter(([, y]) => y < 0.8)).toEqual([]);
});

test("an ant chases, loses the trail, keeps out of a kindled lantern's light, and burns", async () => {
  using game = await duel([-8.4, 0, 13], [-9, 0, 8]);
  const { world } = game;
  const hero = lamplighterOf(world);
  game.run(0.4);
  expect(game.state()).toBe("chase");
  teleport(world, hero, 30, 0, 0);
  const states = range(40).map(() => game.run(0.25) ?? game.state());
  expect([...new Set(states)]).toEqual(["chase", "search", "patrol"]);

  teleport(world, hero, -8.4, 0, 13);
  teleport(world, game.foe, -9, 0, -20);
  game.input.press(Kindle);
  game.run(1.7);
  expect(wardOver(world, hero)).toBeDefined();
  teleport(world, game.foe, -9, 0, 10.5);
  game.run(0.4);
  expect(game.state()).toBe("retreat");
  game.run(1);
  expect(world.get(hero, Lamplighter).health).toBe(5);
  game.input.tap(Throw);
  game.run(1.2);
  expect([game.state(), read(game, "#pots")]).toEqual(["dead", "●●○○○"]);
});

test("she wades, with ripples, and climbs out by the steps", async () => {
  using game = await duel([0, 0, 26], [30, 0, -50]);
  const { world } = game;
  const walkTo = (x, z) => {
    for (const _ of range(400)) {
      const here = heroAt(world);
      game.input.tilt(Move, x - here[0], here[2] - z);
      game.step();
    }
  };
  walkTo(-5.2, 24);
  expect(heroAt(world)[1]).toBeCloseTo(-1.55, 1);
  expect(world.get(world.query(minamo.Water)[0], minamo.Water).splashes.length).toBeGreaterThan(2);
  walkTo(-5.2, 19.3);
  walkTo(-8, 19.8);
  expect([
    heroAt(world)[0] < -7,
    world.get(lamplighterOf(world), CharacterController).grounded,
  ]).toEqual([true, true]);
});

test("a gamepad works the menus; settings and keys are kept, and pausing stops the clock", async () => {
  const saves = new Map();
  using game = await started({ saves });
  const tap = (...controls) => {
    for (const control of controls) {
      game.input.tap(control);
      game.step(2);
    }
  };
  tap("GamepadStart");
  const { seconds } = game.world.resource(Night);
  tap("GamepadUp", "GamepadA", "GamepadA", ...range(7).fill("GamepadDown"), "GamepadA", "KeyJ");
  await Bun.sleep(0);
  expect([read(game, "#quality b"), read(game, "#jump b")]).toEqual(["medium", "J"]);
  expect(game.world.resource(Night).seconds).toBe(seconds);

  using next = await open({ saves });
  expect(next.input.controlsOf(Jump)).toEqual(["KeyJ", "GamepadA", "TouchA"]);
  expect(next.world.resource(minamo.RenderSettings).values.quality).toBe("medium");
  const { PointLight, SpotLight, CapsuleLight, WedgeLight, BoxLight } = minamo;
  const shapes = [PointLight, SpotLight, CapsuleLight, WedgeLight, BoxLight].map(
    (light) => next.world.query(light).length,
  );
  expect([shapes[0] > 200, shapes.includes(0)]).toEqual([true, false]);
});

test("its models are valid glTF", async () => {
  const folder = join(GAME_ASSETS, "models");
  const externalResourceFunction = (uri) => Bun.file(join(folder, uri)).bytes();
  for (const name of readdirSync(folder).filter((each) => each.endsWith(".glb"))) {
    const { issues } = await validateBytes(await Bun.file(join(folder, name)).bytes(), {
      externalResourceFunction,
    });
    expect(issues.messages.filter(({ severity }) => severity === 0).slice(0, 2), name).toEqual([]);
  }
});
