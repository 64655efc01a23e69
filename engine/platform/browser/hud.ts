// The HUD and labels, with the plugin that shows them in a page.

import { servedBy } from "../../ecs/plugins.ts";
import * as hud from "../../hud/hud.ts";
import * as label from "../../hud/label.ts";
import { definePresentationPlugin } from "../../render/presentation.ts";
import { PageViews } from "./game-loop.ts";
import { HudView } from "./hud-view.ts";

const hudPlugin = definePresentationPlugin("hud", (app) => {
  app.extend(PageViews, (world, canvas, signal) => new HudView(world, canvas, signal));
});

/** Ties the page's own HTML to the game, by CSS selectors. */
export const Hud = servedBy(hudPlugin, hud.Hud);

/** Pins text over the entity. The page styles it as `.minamo-label`, and by `className`. */
export const Label = servedBy(hudPlugin, label.Label);
