import type { BvhLines } from "./bvh-lines.ts";

export const MAX_JOINTS = 4096;
/** An End Site becomes a joint named after its parent, with this added. */
export const END_SUFFIX = "_End";

export interface Channel {
  readonly isRotation: boolean;
  readonly axis: number;
}

export interface BvhJoint {
  name: string;
  readonly parent: number;
  offset: number[];
  readonly channels: Channel[];
  /** Where its channels start among a frame's values. */
  firstColumn: number;
}

/** The header's words, wherever the line breaks fall. Only a name must end with its line. */
class Words {
  private rest = "";

  constructor(readonly lines: BvhLines) {}

  next(expected: string): string {
    this.rest ||= this.lines.next() ?? this.lines.fail(`the file ends where ${expected} belongs`);
    const [word] = /^[{}]|^[^\s{}]+/.exec(this.rest) ?? [this.rest];
    this.rest = this.rest.slice(word.length).trimStart();
    return word;
  }

  expect(keyword: string): void {
    const word = this.next(`"${keyword}"`);
    if (word.toUpperCase() !== keyword)
      this.lines.fail(`expected "${keyword}", not "${word.slice(0, 40)}"`);
  }

  /** The rest of the line, up to a brace. It may hold spaces. */
  name(): string {
    const [name] = this.rest.split("{", 1);
    this.rest = this.rest.slice(name.length);
    return name.trim();
  }
}

function readChannels(words: Words, joint: BvhJoint): void {
  const { lines } = words;
  const count = lines.parseNumber(words.next("the number of channels"), "the number of channels");
  if (!Number.isInteger(count) || count < 0 || count > 6)
    lines.fail(`a joint has 0 to 6 channels, not ${count}`);
  for (let index = 0; index < count; index++) {
    const word = words.next("a channel");
    const [, letter, kind] = /^([xyz])(position|rotation)$/.exec(word.toLowerCase()) ?? [];
    if (!kind)
      lines.fail(
        `"${word.slice(0, 40)}" is no channel; "${joint.name}" should list ${count}, such as Zrotation`,
      );
    joint.channels.push({ isRotation: kind === "rotation", axis: "xyz".indexOf(letter) });
  }
}

/** Reads up to and including the word MOTION. */
export function readHierarchy(lines: BvhLines): BvhJoint[] {
  const words = new Words(lines);
  const first = words.next('"HIERARCHY"');
  if (first.toUpperCase() !== "HIERARCHY")
    lines.fail('it is not a BVH file, which starts with "HIERARCHY"');

  const joints: BvhJoint[] = [];
  let open = -1;
  let columnCount = 0;
  for (;;) {
    const word = words.next(open < 0 ? '"MOTION"' : `the "}" of "${joints[open].name}"`);
    const keyword = word.toUpperCase();
    if (open < 0 ? keyword === "ROOT" : keyword === "JOINT" || keyword === "END") {
      const name = words.name() || `joint_${joints.length}`;
      if (joints.length === MAX_JOINTS)
        lines.fail(`it has more than the limit of ${MAX_JOINTS} joints`);
      const isEnd = keyword === "END";
      joints.push({
        name: isEnd ? joints[open].name + END_SUFFIX : name,
        parent: open,
        offset: [0, 0, 0],
        channels: [],
        firstColumn: 0,
      });
      open = joints.length - 1;
      words.expect("{");
    } else if (open < 0) {
      if (keyword === "MOTION" && joints.length > 0) return joints;
      lines.fail(`expected "${joints.length > 0 ? "MOTION" : "ROOT"}", not "${word.slice(0, 40)}"`);
    } else if (keyword === "OFFSET") {
      joints[open].offset = [0, 1, 2].map(() =>
        lines.parseNumber(words.next("an offset"), "an offset"),
      );
    } else if (keyword === "CHANNELS" && joints[open].channels.length === 0) {
      joints[open].firstColumn = columnCount;
      readChannels(words, joints[open]);
      columnCount += joints[open].channels.length;
    } else if (keyword === "}") {
      open = joints[open].parent;
    } else {
      lines.fail(`did not expect "${word.slice(0, 40)}" before the "}" of "${joints[open].name}"`);
    }
  }
}
