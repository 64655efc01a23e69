import { vec3n } from "wgpu-matrix";
import { defineBuiltInPlugin } from "../../app/plugin.ts";
import type { Values } from "../../ecs/component.ts";
import type { World } from "../../ecs/world.ts";
import { clamp } from "../../math/scalar.ts";
import type { Vec3 } from "../../math/types.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { type Effort, jumpSpeedOf, SwimDrivers } from "../character/propulsion.ts";
import { Features } from "../features.ts";
import { findBank } from "./banks.ts";
import { Swimmer } from "./components.ts";
import { type Pool, Pools } from "./pools.ts";

type Style = Values<(typeof Swimmer)["schema"]>;

/** Per second: how quickly the water brings it to the speed that it swims at. */
const DRAG = 4;
/** More of the same for each metre a second, which breaks a high dive. */
const PLUNGE_DRAG = 0.8;
/** Per second: how quickly it closes on the depth at which it floats. */
const SURFACING = 2.5;
/** Shares of its height: how far above its floating depth it still swims, */
const ABOVE_FLOATING = 0.12;
/** how far below that it still counts as at the surface, */
const BELOW_FLOATING = 0.15;
/** and how deep it must wade to climb a bank. */
const WAIST = 0.4;
/** Metres a second, up a bank and on to it. */
const CLIMB_SPEED = 3;
const MOUNT_SPEED = 1.5;
/** Metres by which a climb aims above the bank. */
const CLEARANCE = 0.05;

/** The water that a character is in or over, and the metres by which its feet are under. */
interface Dip {
  readonly pool: Pool;
  readonly depth: number;
}

function findDip(world: World, { feet, settings }: Effort): Dip | undefined {
  let deepest: Dip | undefined;
  for (const pool of world.resource(Pools).all) {
    if (!pool.isNear(feet, settings.height)) continue;
    const depth = pool.depthOf(feet);
    // Its feet may be in a bed that is no deeper than the water's own.
    const waist = vec3n.addScaled(feet, pool.up, settings.height * WAIST);
    if (depth > (deepest?.depth ?? -Infinity) && pool.spans(waist)) deepest = { pool, depth };
  }
  return deepest;
}

/** Sets it going up a bank that it is pressing against. False if there is none. */
function climb(effort: Effort, style: Style, { depth }: Dip): boolean {
  const { settings, gravity } = effort;
  const { move, velocity, height } = settings;
  const isAtSurface = depth < height * (style.floatDepth + BELOW_FLOATING);
  const mayBegin = isAtSurface && depth > height * Math.min(WAIST, style.floatDepth / 2);
  const speed = Math.hypot(move[0], move[2]);
  const isWilling = speed > 0 && move[1] >= 0 && settings.stagger === 0;
  if (!isWilling || !(style.climbing || mayBegin)) return false;

  const way: Vec3 = [move[0] / speed, 0, move[2] / speed];
  const rise = findBank(effort, way, depth + style.climbHeight);
  const isMereStep = settings.grounded && !style.swimming && (rise ?? 0) <= settings.stepHeight;
  if (rise === undefined || (isMereStep && !style.climbing)) return false;
  vec3n.scale(way, MOUNT_SPEED, velocity);
  velocity[1] = Math.min(CLIMB_SPEED, jumpSpeedOf(rise + CLEARANCE, gravity) || CLIMB_SPEED);
  return true;
}

function isAfloat({ settings }: Effort, style: Style, { depth }: Dip): boolean {
  const sunk = depth / settings.height - style.floatDepth;
  if (style.swimming) return sunk > (settings.grounded ? -0.01 : -ABOVE_FLOATING);
  // A leap from the surface must not be caught again on its way up.
  return sunk > (settings.velocity[1] > 0 ? BELOW_FLOATING : 0);
}

/** Jumps, if it wants to and is at the surface. */
function leap({ settings, gravity }: Effort, style: Style, { depth }: Dip): boolean {
  const isAtSurface = depth < settings.height * (style.floatDepth + BELOW_FLOATING / 2);
  if (!isAtSurface || settings.jumpWish <= 0 || settings.stagger > 0) return false;
  settings.jumpWish = 0;
  settings.velocity[1] = jumpSpeedOf(settings.jumpHeight, gravity);
  return true;
}

function paddle({ settings, delta }: Effort, style: Style, { pool, depth }: Dip): void {
  const { velocity, move, stagger, height } = settings;
  const wanted = vec3n.scale(move, stagger > 0 ? 0 : style.speedScale);
  const toSurface = (depth - height * style.floatDepth) * SURFACING;
  const rise = wanted[1] < 0 ? wanted[1] : Math.max(wanted[1], style.floatSpeed);
  wanted[1] = Math.min(rise, toSurface);
  vec3n.add(wanted, pool.current, wanted);
  const rate = DRAG + PLUNGE_DRAG * vec3n.distance(velocity, wanted);
  vec3n.lerp(wanted, velocity, Math.exp(-rate * delta), velocity);
}

function swim(world: World, effort: Effort): boolean {
  const { entity, settings } = effort;
  if (!world.has(entity, Swimmer)) return false;
  const style = getUsable(world, entity, Swimmer);
  const dip = findDip(world, effort);
  const isClimbing = dip !== undefined && climb(effort, style, dip);
  const floats = dip && !isClimbing && isAfloat(effort, style, dip) && !leap(effort, style, dip);
  if (floats) {
    // The water takes the speed of the boat that it fell from, too.
    vec3n.add(settings.velocity, settings.platformVelocity, settings.velocity);
    paddle(effort, style, dip);
  }
  const isSwimming = Boolean(floats) || isClimbing;
  const { swimming, climbing, submerged } = world.store(Swimmer);
  swimming[entity] = Number(isSwimming);
  climbing[entity] = Number(isClimbing);
  submerged[entity] = clamp((dip?.depth ?? 0) / settings.height, 0, 1);
  return isSwimming;
}

export const swimmingPlugin = defineBuiltInPlugin("swimming", (app) => {
  const pools = app.world.resource(Pools);
  app.extend(Features, () => ({ beginStep: () => pools.refresh(), endStep() {}, free() {} }));
  app.extend(SwimDrivers, swim);
});
