import { GameClock } from "../../app/clock.ts";
import { runningSystemIn } from "../../ecs/inspection.ts";
import { describe, errorIn } from "../../ecs/messages.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { tracked } from "../files/scenes.ts";
import { Saves } from "./save-store.ts";
import { restoreGame, serializeGame } from "./snapshot.ts";

const Queue = defineResource("SaveQueue", () => ({ last: Promise.resolve() as Promise<unknown> }));

/** Runs `work` after what was asked for earlier, so that a load finds the save before it. */
function inTurn<Result>(world: World, work: () => Promise<Result>): Promise<Result> {
  const queue = world.resource(Queue);
  const result = queue.last.then(work);
  queue.last = result.catch(() => {});
  // A script's call is seldom awaited, and a failure must not pass unseen.
  if (runningSystemIn(world)) result.catch((error) => world.log.error(error.message));
  return tracked(world, result);
}

function checkSlot(slot: string): void {
  if (typeof slot !== "string" || slot === "") {
    throw new Error(`A save slot needs a name, not ${describe(slot)}.`);
  }
}

/** Saves the game as it is now, or, from a system or a script, as the frame leaves it. */
export function saveGame(world: World, slot: string): Promise<void> {
  checkSlot(slot);
  const text = new Promise<string>((resolve, reject) => {
    const take = (): void => {
      try {
        resolve(serializeGame(world));
      } catch (error) {
        reject(error);
      }
    };
    if (runningSystemIn(world)) world.resource(GameClock).afterFrame.push(take);
    else take();
  });
  text.catch(() => {});
  return inTurn(world, async () => {
    try {
      await world.resource(Saves).store.write(slot, await text);
    } catch (error) {
      throw errorIn(`The game was not saved to "${slot}", which is unchanged`, error);
    }
  });
}

/** Replaces the game with the slot's. Resolves to false, and changes nothing, if it is empty. */
export function loadGame(world: World, slot: string): Promise<boolean> {
  checkSlot(slot);
  return inTurn(world, async () => {
    const text = await world.resource(Saves).store.read(slot);
    if (text !== undefined) await restoreGame(world, text, `The save "${slot}"`);
    return text !== undefined;
  });
}

/** The names of the slots that hold something, sorted. */
export function listSaves(world: World): Promise<string[]> {
  return inTurn(world, async () => (await world.resource(Saves).store.list()).sort());
}

/** Empties a slot. One that is empty already is no error. */
export function deleteSave(world: World, slot: string): Promise<void> {
  checkSlot(slot);
  return inTurn(world, () => world.resource(Saves).store.remove(slot));
}
