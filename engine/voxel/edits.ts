// What differs from the seed, and its file.
import { describe } from "../ecs/messages.ts";
import type { Vec3 } from "../math/types.ts";
import { checkSize } from "../scene/files/limits.ts";
import { Place } from "../scene/files/place.ts";
import { CHUNK, indexOf, PAD } from "./volume.ts";

const FORMAT = "minamo-voxels";
const VERSION = 1;

/** By chunk, as "x,y,z"; then by cell, with x fastest and z slowest: a block's name. */
export type Edits = Map<string, Map<number, string>>;

export function addressOf(block: Vec3): [chunk: string, cell: number] {
  const chunk = block.map((part) => Math.floor(part / CHUNK));
  const [x, y, z] = block.map((part, axis) => part - chunk[axis] * CHUNK);
  return [chunk.join(), (z * CHUNK + y) * CHUNK + x];
}

/** The edits that a chunk's volume samples, as its job lists them. Unknown blocks are left out. */
export function editsWithin(
  edits: Edits,
  corner: Vec3,
  step: number,
  names: readonly string[],
): number[] {
  const found: number[] = [];
  const cellOf = (block: number, axis: number): number =>
    (block - corner[axis] - (step >> 1)) / step;
  for (const [key, cells] of edits) {
    const least = key.split(",").map((part) => Number(part) * CHUNK);
    if (
      least.some(
        (part, axis) => cellOf(part + CHUNK, axis) < -PAD || cellOf(part, axis) >= CHUNK + PAD,
      )
    )
      continue;
    for (const [cell, name] of cells) {
      const [x, y, z] = least.map((part, axis) =>
        cellOf(part + (Math.floor(cell / CHUNK ** axis) % CHUNK), axis),
      );
      const isSampled = [x, y, z].every(
        (part) => Number.isInteger(part) && part >= -PAD && part < CHUNK + PAD,
      );
      if (isSampled && names.includes(name)) found.push(indexOf(x, y, z), names.indexOf(name));
    }
  }
  return found;
}

/** FNV-1a. JSON that still parses may have had a digit changed. */
function checksumOf(content: unknown): number {
  const text = JSON.stringify(content);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export function writeEdits(seed: number, edits: Edits): string {
  const blocks = [...new Set([...edits.values()].flatMap((cells) => [...cells.values()]))].sort();
  const chunks = [...edits]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, cells]) => {
      const sorted = [...cells].sort(([a], [b]) => a - b);
      return [key, sorted.flatMap(([cell, name]) => [cell, blocks.indexOf(name)])];
    });
  const content = { blocks, chunks: Object.fromEntries(chunks) };
  const text = JSON.stringify({
    format: FORMAT,
    version: VERSION,
    seed,
    ...content,
    checksum: checksumOf(content),
  });
  checkSize(text.length);
  return `${text}\n`;
}

export function readEdits(text: string, seed: number, name: string): Edits {
  const file = new Place(name);
  file.guard(() => checkSize(text.length));
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    file.fail("it is damaged or cut short.", error);
  }
  const { format, version, seed: itsSeed, blocks, chunks, checksum } = file.object(parsed);
  if (format !== FORMAT) file.fail("it holds no voxel edits.");
  if (version !== VERSION)
    file.fail(`it has the version ${describe(version)}, and this engine reads version ${VERSION}.`);
  if (itsSeed !== seed)
    file.fail(`it is of the seed ${describe(itsSeed)}, and this world's is ${seed}.`);

  const names = file
    .at("blocks")
    .list(blocks)
    .map((each, index) => file.at("blocks").at(index).text(each));
  const edits: Edits = new Map();
  for (const [key, raw] of Object.entries(file.at("chunks").object(chunks))) {
    const place = file.at("chunks").at(key);
    if (!/^(-?\d{1,12},){2}-?\d{1,12}$/.test(key)) place.fail("is no chunk's place.");
    const numbers = place.list(raw).map((each) => place.count(each));
    const cells = new Map<number, string>();
    for (let at = 0; at < numbers.length; at += 2) {
      if (numbers[at] >= CHUNK ** 3 || !names[numbers[at + 1]])
        place.at(at).fail("is no cell with a block.");
      cells.set(numbers[at], names[numbers[at + 1]]);
    }
    edits.set(key, cells);
  }
  if (checksum !== checksumOf({ blocks, chunks }))
    file.fail("it is damaged: its checksum does not match.");
  return edits;
}
