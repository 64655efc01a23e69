import { start } from "minamo";
import game from "./game.ts";

const app = await start(game, { name: "lantern-river", capacity: 4096, maxPixelRatio: 1.5 });
// For the browser's console.
Object.assign(globalThis, { app });
