// The page's side of the game. Everything in game.ts also runs without a browser.
import { start } from "minamo";
import game from "./game.ts";

start(game);
