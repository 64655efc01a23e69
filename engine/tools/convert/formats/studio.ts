import type { Format } from "./format.ts";

/** The first chunk of a model, and of a project. */
const MAIN_CHUNKS = [0x4d4d, 0xc23d];

export const studio: Format = {
  title: "3DS",
  prepare({ bytes }) {
    const file = Buffer.from(bytes);
    if (file.length < 16 || !MAIN_CHUNKS.includes(file.readUInt16LE(0)))
      throw new Error("it has no 3DS header");
    const length = file.readUInt32LE(2);
    if (length > file.length + 6)
      throw new Error(`it is cut short: it has ${file.length} of its ${length} bytes`);
    return { source: { name: "model.3ds", bytes } };
  },
};
