import { type Format, plainText, utf8 } from "./format.ts";

const OLDEST_VERSION = 7000;
const JOINT_KINDS = ["LimbNode", "Limb", "Root"];

/** In a binary file, a property's name is followed by three strings, and then its value. */
function binarySetting(file: Buffer, name: string): number | undefined {
  const start = file.indexOf(
    Buffer.concat([Buffer.from([0x53, name.length, 0, 0, 0]), Buffer.from(name)]),
  );
  if (start < 0) return undefined;
  let at = start;
  while (file[at] === 0x53) at += 5 + file.readUInt32LE(at + 1);
  if (file[at] === 0x44) return file.readDoubleLE(at + 1);
  return file[at] === 0x49 ? file.readInt32LE(at + 1) : undefined;
}

function textSetting(text: string, name: string): number | undefined {
  const value = new RegExp(`"${name}"(?:\\s*,\\s*"[^"]*")+\\s*,\\s*([-+.\\deE]+)`).exec(text)?.[1];
  return value === undefined ? undefined : Number(value);
}

/** A model's name is followed by its class and its kind, as two strings that each begin with a length. */
function binaryJoints(file: Buffer): string[] {
  const names: string[] = [];
  for (const kind of JOINT_KINDS) {
    const ending = `\0\x01ModelS${String.fromCharCode(kind.length)}\0\0\0${kind}`;
    for (let at = file.indexOf(ending); at > 0; at = file.indexOf(ending, at + 1))
      names.push(file.toString("utf8", file.lastIndexOf(0, at - 1) + 1, at));
  }
  return names;
}

function textJoints(text: string): string[] {
  const models = [...text.matchAll(/"Model::([^"]*)"\s*,\s*"(\w+)"/g)];
  return models.filter(([, , kind]) => JOINT_KINDS.includes(kind)).map(([, name]) => name);
}

/** Each of our axes is one of the file's. Its unit is given in centimetres. */
function correctionOf(setting: (name: string) => number | undefined): number[] | undefined {
  const scale = (setting("UnitScaleFactor") || 1) / 100;
  const axes = ["CoordAxis", "UpAxis", "FrontAxis"].map((name, usual) => ({
    axis: setting(name) ?? usual,
    sign: Math.sign(setting(`${name}Sign`) || 1),
  }));
  const isSound = [0, 1, 2].every((wanted) => axes.some(({ axis }) => axis === wanted));
  const matrix = new Array<number>(16).fill(0).with(15, 1);
  for (const [row, { axis, sign }] of axes.entries())
    matrix[(isSound ? axis : row) * 4 + row] = scale * (isSound ? sign : 1);
  return scale > 0 && scale < Infinity ? matrix : undefined;
}

export const fbx: Format = {
  title: "FBX",
  prepare({ bytes, warn }) {
    const file = Buffer.from(bytes);
    const isBinary = file.subarray(0, 18).toString("latin1") === "Kaydara FBX Binary";
    const text = isBinary ? "" : plainText(bytes, warn);
    const version =
      isBinary && file.length > 27
        ? file.readUInt32LE(23)
        : Number(/FBXVersion:\s*(\d+)/.exec(text)?.[1]);
    if (!version) throw new Error("it has no FBX header");
    if (version < OLDEST_VERSION)
      throw new Error(`it is FBX ${version / 1000}. Export it as FBX 2011 or later`);
    return {
      source: { name: "model.fbx", bytes: isBinary ? bytes : utf8(text) },
      joints: new Set(isBinary ? binaryJoints(file) : textJoints(text)),
      correction: correctionOf((name) =>
        isBinary ? binarySetting(file, name) : textSetting(text, name),
      ),
    };
  },
};
