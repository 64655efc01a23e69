// The page's side of the game. Everything in game.ts also runs without a browser.
import { defineSystem, start } from "minamo";
import { Score } from "./embers.ts";
import game from "./game.ts";

const label = document.querySelector("output");

const showScore = defineSystem({
  name: "showScore",
  phase: "frame",
  run(world) {
    const text = `Embers: ${world.resource(Score).embers}`;
    if (label && label.value !== text) label.value = text;
  },
});

const app = await start(game);
app.addSystem(showScore);
