// Rapier slows what moves or spins fast, and its JavaScript binding has no setting for either.
import { type Rapier, rapier } from "./rapier.ts";

/** Metres a second. Beyond it, 32-bit positions would soon mean nothing. */
export const TOP_SPEED = 1e5;
const RAPIER_TOP_SPEED = 400;
/** Radians that Rapier lets a body turn in one of its steps. */
const MOST_TURN = Math.PI / 4;
/** Radians a second. It leaves room for the spin that a body gains within the step. */
const HEADROOM = 12;
const MOST_PARTS = 64;

/** An empty Rapier world that allows `TOP_SPEED`. The limit can be reached only in a snapshot. */
export function createScene(): Rapier.World {
  const plain = new rapier.World({ x: 0, y: 0, z: 0 });
  const snapshot = plain.takeSnapshot();
  plain.free();
  const view = new DataView(snapshot.buffer, snapshot.byteOffset, snapshot.byteLength);
  for (let at = 0; at + 4 <= snapshot.length; at++) {
    if (view.getFloat32(at, true) !== RAPIER_TOP_SPEED) continue;
    view.setFloat32(at, TOP_SPEED, true);
    break;
  }
  return rapier.World.restoreSnapshot(snapshot);
}

/** Radians a second, at a step of `delta` seconds. */
export const topSpin = (delta: number): number => (MOST_PARTS * MOST_TURN) / delta;

/** Into how many of Rapier's steps a step must be split for a body to keep its `spin`. */
export function partsFor(spin: number, delta: number): number {
  return spin * delta < MOST_TURN / 2
    ? 1
    : Math.min(MOST_PARTS, Math.ceil(((spin + HEADROOM) * delta) / MOST_TURN));
}
