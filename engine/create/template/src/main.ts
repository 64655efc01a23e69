import { start } from "minamo";
import game from "./game.ts";

start(game);
