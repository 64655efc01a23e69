/**
 * Seconds in a frame, for every engine. A display's frames are never exactly Minamo's fixed step of
 * 1/60 s, and only frames that are exactly that would spare it the work of interpolating.
 */
export const FRAME = 0.0167;

/** For a peer, which has no clock of its own here: gives the time at the end of each next frame. */
export function frameClock() {
  let frameCount = 0;
  return () => ++frameCount * FRAME;
}
