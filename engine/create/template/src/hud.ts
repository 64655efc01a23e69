import { defineAction, definePlugin, Hud, Input, teleport, type World } from "minamo";
import { scatterEmbers } from "./embers.ts";
import { Player } from "./player.ts";
import { GOAL, isOver, isWon, newRound, Round } from "./round.ts";

const Again = defineAction("again", ["Enter", "GamepadStart"]);

function playAgain(world: World): void {
  Object.assign(world.resource(Round), newRound());
  for (const player of world.query(Player)) teleport(world, player, 0, 0, 0);
  scatterEmbers(world);
}

/** Ties the elements of index.html to the game. */
export const hudPlugin = definePlugin((app) => {
  const hud = app.world.resource(Hud);
  const round = app.world.resource(Round);
  hud.text("#score", () => `Embers: ${round.embers} of ${GOAL}`);
  hud.text("#clock", () => `${Math.ceil(Math.max(0, round.secondsLeft))} s`);
  hud.show("#end", isOver);
  hud.text("#end h1", (world) => (isWon(world) ? "The fire is saved!" : "Out of time"));
  hud.onClick("#end button", playAgain);
  hud.touchControls();

  app.addSystem({
    name: "playAgain",
    runIf: (world) => isOver(world) && world.resource(Input).wasPressed(Again),
    run: playAgain,
  });
});
