// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { jointsPlugin } from "./plugin.ts";

/** Welds the entity to `other`, or to the world, as they stand. */
export const FixedJoint = servedBy(jointsPlugin, components.FixedJoint);

/** Lets the entity turn about `axis` through `anchor`, as a door or a wheel does. */
export const HingeJoint = servedBy(jointsPlugin, components.HingeJoint);

/** Lets the entity slide along `axis`, as a drawer or a piston does. */
export const SliderJoint = servedBy(jointsPlugin, components.SliderJoint);

/** Lets the entity turn any way about `anchor`, as a shoulder or a chain's link does. */
export const BallJoint = servedBy(jointsPlugin, components.BallJoint);

/** Pulls and pushes two anchors towards a distance. */
export const SpringJoint = servedBy(jointsPlugin, components.SpringJoint);

/** Keeps two anchors within a distance, and is slack when they are nearer. */
export const RopeJoint = servedBy(jointsPlugin, components.RopeJoint);
