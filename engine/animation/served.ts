// The feature's components, with the plugin that serves them.

import { servedBy } from "../ecs/plugins.ts";
import * as biped from "./biped/components.ts";
import { charactersPlugin } from "./characters.ts";
import * as graph from "./graph/graph-animator.ts";
import * as ik from "./ik/components.ts";

/** Walks a humanoid model over the `Ground`. It must have no parent. */
export const Biped = servedBy(charactersPlugin, biped.Biped);

/** Plays an animation graph on the entity's model, in place of an `Animator`. */
export const GraphAnimator = servedBy(charactersPlugin, graph.GraphAnimator);

/** `joint` is a wrist or an ankle. The limb above it bends and swings. */
export const TwoBoneIk = servedBy(charactersPlugin, ik.TwoBoneIk);

/** Makes the entity something that a `joint` of the `rig` looks at. */
export const LookAtIk = servedBy(charactersPlugin, ik.LookAtIk);

/** Makes the entity a goal that every joint from `root` to `joint` turns to reach. */
export const ChainIk = servedBy(charactersPlugin, ik.ChainIk);
