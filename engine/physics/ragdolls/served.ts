// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { ragdollsPlugin } from "./plugin.ts";

/** Lets the entity's humanoid model fall limp, from the pose and the motion that it has. */
export const Ragdoll = servedBy(ragdollsPlugin, components.Ragdoll);

/** Marks each body that a `Ragdoll` spawns, which is what rays and contacts then meet. */
export const RagdollPart = servedBy(ragdollsPlugin, components.RagdollPart);
