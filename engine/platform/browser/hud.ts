import { hudViews } from "./game-loop.ts";
import { HudView } from "./hud-view.ts";

export { Hud } from "../../hud/hud.ts";
export { Label } from "../../hud/label.ts";

hudViews.create = (world, canvas, signal) => new HudView(world, canvas, signal);
