// Seeded damage to files. Each mutator takes the original and a `Random`, and returns a copy.

const ODD_NUMBERS = [
  0,
  -1,
  1,
  2,
  3,
  7,
  0.5,
  -0.5,
  255,
  65_536,
  1e7,
  2 ** 31,
  2 ** 53,
  1e38,
  -1e308,
];
const ODD_VALUES = [null, true, "", "x", "__proto__", "../a", "NaN", [], {}, [[]], [null], [1, 2]];
const ODD_WORDS = [
  ...ODD_NUMBERS,
  "",
  "{",
  "}",
  "NaN",
  "1e999",
  "JOINT",
  "MOTION",
  "End",
  "Xscale",
];

export function mutateBytes(original, random) {
  const at = random.integer(0, original.length - 1);
  const end = Math.min(at + random.integer(1, 64), original.length);
  const join = (...parts) => new Uint8Array(Buffer.concat(parts));
  return random.pick([
    () => original.with(at, random.integer(0, 255)),
    // Headers are where lengths and counts lie.
    () => original.with(at % 64, random.integer(0, 255)),
    () => original.slice().fill(random.pick([0, 0x7f, 0xff]), at, end),
    () => original.slice(0, at),
    () => join(original.subarray(0, at), original.subarray(end)),
    () => join(original.subarray(0, end), original.subarray(at)),
  ])();
}

export function mutateWords(text, random) {
  const words = text.split(/(\s+)/);
  // Most of a text file is data; its structure is near the start.
  const at = Math.floor(random.range(0, 1) ** 3 * words.length);
  return words.with(at, random.pick([random.pick(ODD_WORDS), random.pick(words)])).join("");
}

/** Every place in a JSON value, but for the long tails of lists. */
function placesIn(holder, places = []) {
  for (const key of Object.keys(holder).slice(0, Array.isArray(holder) ? 6 : undefined)) {
    places.push({ holder, key });
    if (typeof holder[key] === "object" && holder[key] !== null) placesIn(holder[key], places);
  }
  return places;
}

/** Changes one to three values, and leaves it valid JSON. */
export function mutateJson(text, random) {
  const root = JSON.parse(text);
  const places = placesIn(root);
  for (let count = random.pick([1, 1, 2, 3]); count > 0; count--) {
    const { holder, key } = random.pick(places);
    const alike = places.filter((place) => typeof place.holder[place.key] === typeof holder[key]);
    const other = random.pick(alike);
    const choices = [random.pick(ODD_NUMBERS), random.pick(ODD_VALUES), other.holder[other.key]];
    holder[key] = structuredClone(random.pick([...choices, undefined]));
  }
  return JSON.stringify(root);
}
