// Whether two contenders did the same work, judged by what their last frames left.
import { range } from "../support/scenes.ts";

/** The most that results may differ: metres, and mean levels of 255. */
const METRES = 1e-3;
const LEVELS = 3;
/** The least mean level of a picture. Two that show nothing would otherwise agree. */
const DARKEST = 2;

/** A larger workload begins with the same points, and has more. */
function comparePoints(ours, theirs, tolerance) {
  const gaps = ours.map((point, index) =>
    Math.hypot(...point.map((value, axis) => value - theirs[index][axis])),
  );
  const worst = gaps.reduce((most, gap) => Math.max(most, gap));
  return { isSame: worst <= tolerance, text: `results within ${worst.toExponential(1)} m` };
}

/** Over red, green and blue. */
function meanOf({ data }, measure) {
  const total = data.reduce((sum, level, at) => sum + (at % 4 < 3 ? measure(level, at) : 0), 0);
  return total / (data.length * 0.75);
}

/** The median of each channel over the 9×9 pixels about a point, which a glint does not move. */
function colorAround({ data, width }, [x, y]) {
  const places = range(81).map((at) => (y - 4 + Math.floor(at / 9)) * width + x - 4 + (at % 9));
  return range(3).map(
    (channel) => places.map((at) => data[at * 4 + channel]).sort((a, b) => a - b)[40],
  );
}

/** `mustShow` is for a feature that changes too little of the picture to move its mean. */
export function compareWork(ours, theirs, { levels = LEVELS, metres = {}, mustShow }) {
  if (ours.points) return comparePoints(ours.points, theirs.points, metres[theirs.name] ?? METRES);
  if ([ours, theirs].some(({ picture }) => meanOf(picture, Number) < DARKEST)) {
    return { isSame: false, text: "a picture is black" };
  }
  const lacking = [ours, theirs].find(
    ({ picture }) => mustShow && !mustShow.accepts(colorAround(picture, mustShow.pixel)),
  );
  if (lacking) return { isSame: false, text: `${lacking.name} does not show ${mustShow.name}` };
  const baselines = ours.baseline && compareWork(ours.baseline, theirs.baseline, {});
  if (baselines?.isSame === false)
    return { isSame: false, text: `as baselines, ${baselines.text}` };
  if (theirs.isLarger) return { isSame: true, text: "another picture" };
  const gap = meanOf(ours.picture, (level, at) => Math.abs(level - theirs.picture.data[at]));
  return { isSame: gap <= levels, text: `pictures differ by ${gap.toFixed(2)}/255` };
}
