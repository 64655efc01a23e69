// Plays Lantern River. It looks at the world, but changes it only through the controls.

import { FollowCamera, findByName, findWithin, getWorldPosition, vec3 } from "minamo";
import { findPath } from "minamo/navigation";
import { Ant } from "../../game/src/ants.ts";
import { Choose, Kindle, Move, Throw } from "../../game/src/controls.ts";
import { PotStore } from "../../game/src/fire.ts";
import { Lamplighter, lamplighterOf } from "../../game/src/lamplighter.ts";
import { darkLanterns, wardOver } from "../../game/src/lanterns.ts";
import { Night } from "../../game/src/night.ts";
import { FEARED_DISTANCE, villagersWho } from "../../game/src/villagers.ts";

const placeOf = (world, entity) => getWorldPosition(world, entity);
export const heroAt = (world) => placeOf(world, lamplighterOf(world));

/** Takes the menu's highlighted item. */
export async function choose(game) {
  game.input.tap(Choose);
  game.step();
  await game.app.ready();
  await new Promise((resolve) => setTimeout(resolve));
  game.step(2);
}

export function headFor({ world, input }, goal) {
  const here = heroAt(world);
  const corners = findPath(world, here, goal).points.slice(1);
  const next = corners.find((corner) => vec3.distance(corner, here) > 0.4) ?? goal;
  const { yaw } = world.get(world.query(FollowCamera)[0], FollowCamera);
  const [right, , back] = vec3.rotateY(vec3.subtract(next, here), [0, 0, 0], -yaw);
  const length = Math.hypot(right, back) || 1;
  input.tilt(Move, right / length, -back / length);
}

/** Where to go next; or nowhere, to stand and wait. */
function goalOf(world) {
  const here = heroAt(world);
  const nearest = (entities) =>
    entities
      .map((entity) => placeOf(world, entity))
      .sort((a, b) => vec3.distance(a, here) - vec3.distance(b, here))[0];
  const [scared, follower] = ["scared", "following"].map((state) =>
    nearest(villagersWho(world, state)),
  );
  if (scared) return scared;
  if (follower)
    return vec3.distance(follower, here) < 6
      ? placeOf(world, findByName(world, "Jetty"))
      : undefined;
  const stores = world
    .query(PotStore)
    .filter((store) => world.get(store, PotStore).secondsEmpty === 0);
  const store = nearest(stores);
  const { pots } = world.get(lamplighterOf(world), Lamplighter);
  if (store && pots < 4 && vec3.distance(store, here) < (pots < 2 ? 40 : 12)) return store;
  const hiding = nearest(villagersWho(world, "hiding"));
  return hiding && (nearest(darkLanterns(world, hiding, FEARED_DISTANCE)) ?? hiding);
}

/** One decision. A careful player lights what she passes, rests when hurt, and throws at chasers. */
export function decide(game) {
  const { world, input } = game;
  const [hero, here] = [lamplighterOf(world), heroAt(world)];
  const { health } = world.get(hero, Lamplighter);
  const isChased = findWithin(world, here, 4, Ant).some(
    (ant) => world.get(ant, Ant).state === "chase",
  );
  if (isChased) input.tap(Throw);
  const [lantern] = darkLanterns(world, here, isChased ? 1.8 : 5);
  const isResting = health < 4 && wardOver(world, hero, -1.5);
  const goal = lantern ? placeOf(world, lantern) : !isResting && goalOf(world);
  input.press(Kindle, Number(darkLanterns(world, here, 1.8).length > 0));
  if (goal) headFor(game, goal);
  else input.tilt(Move, 0, 0);
}

/** Plays until `isDone`, or the game ends. */
export function playUntil(game, isDone = () => false, act = decide) {
  const night = game.world.resource(Night);
  while (night.outcome === "playing" && !isDone(night)) {
    act(game);
    game.step(6);
  }
  return night;
}
