// The feature's components, with the plugins that serve them.

import { servedBy } from "../../ecs/plugins.ts";
import { buoyancyPlugin } from "./buoyancy-plugin.ts";
import * as components from "./components.ts";
import { swimmingPlugin } from "./swimming.ts";

/** Makes the entity's dynamic body float or sink in `Water`, as its density says. */
export const Buoyancy = servedBy(buoyancyPlugin, components.Buoyancy);

/** Lets the entity's CharacterController swim in `Water`. The Y of its `move` dives and rises. */
export const Swimmer = servedBy(swimmingPlugin, components.Swimmer);
