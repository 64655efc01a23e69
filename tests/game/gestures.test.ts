import { expect, test } from "bun:test";
import { join } from "node:path";
import * as minamo from "minamo";
import { createTestGame } from "minamo/testing";
import { PERSON_MOTIONS } from "../../game/assets/people-motion.ts";
import { Figure } from "../../game/src/figure.ts";
import lanternRiver from "../../game/src/game.ts";
import { Night } from "../../game/src/night.ts";
import { Villager } from "../../game/src/villagers.ts";
import { emptyGame, ROOT, range } from "../support/scenes.ts";
import { choose } from "./player.ts";

const { Animator, GraphAnimator, getGraphState, getJointPosition, Model, vec3 } = minamo;
const assets = join(ROOT, "game/public");

/** An arm that is near level or higher must be bent by 45° at least. */
function expectNoSalute(world, person, label) {
  for (const side of ["Left", "Right"]) {
    const [shoulder, elbow, hand] = ["Arm", "ForeArm", "Hand"].map((joint) =>
      getJointPosition(world, person, side + joint),
    );
    if (vec3.normalize(vec3.subtract(hand, shoulder))[1] < -0.3) continue;
    const bend = vec3.angle(vec3.subtract(elbow, shoulder), vec3.subtract(hand, elbow));
    expect(bend, `${label}, ${side}`).toBeGreaterThan(Math.PI / 4);
  }
}

test("no clip raises a straight arm, alone or while it fades in", async () => {
  using game = await emptyGame({ assets });
  const { world } = game;
  const people = PERSON_MOTIONS.flatMap(({ name }) =>
    [0.25, 0.5, 0.75, 1].map((weight) => {
      const blend = { Idle: 1 - weight, [name]: weight };
      return [world.spawn(Model({ src: "models/baker.glb" }), Animator({ blend })), name];
    }),
  );
  await game.app.ready();
  for (const _ of range(120)) {
    game.step();
    for (const [person, name] of people) expectNoSalute(world, person, name);
  }
});

test("at the end all hop and dance out of step, even from a checkpoint without the dances", async () => {
  using game = await createTestGame(lanternRiver, { assets, capacity: 4096 });
  const { world } = game;
  game.step();
  await choose(game);
  for (const villager of world.query(Villager)) {
    world.set(villager, Villager, { state: "safe" });
    const graph = { parameters: { cowering: false, waving: false }, states: { locomotion: null } };
    world.set(villager, GraphAnimator, { graph, playing: [] });
  }
  await minamo.restoreGame(world, minamo.serializeGame(world));
  world.resource(Night).outcome = "won";
  game.run(2);

  const people = world.query(Figure);
  const heights = people.map(() => []);
  for (const _ of range(240)) {
    game.step();
    for (const [index, person] of people.entries()) {
      expectNoSalute(world, person, getGraphState(world, person));
      heights[index].push(getJointPosition(world, person, "Hips")[1]);
    }
  }
  const states = new Set(people.map((person) => getGraphState(world, person)));
  expect([people.length, [...states].sort()]).toEqual([6, ["clap", "jig"]]);
  const rising = heights.map((each) => each.slice(1).map((height, at) => height > each[at]));
  for (const [index, own] of rising.entries()) {
    expect(Math.max(...heights[index]) - Math.min(...heights[index])).toBeGreaterThan(0.12);
    for (const other of rising.slice(0, index))
      expect(own.filter((isUp, at) => isUp === other[at]).length).toBeLessThan(own.length * 0.8);
  }
  expect([...world.log.errors, ...world.log.warnings]).toEqual([]);
});
