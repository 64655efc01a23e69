// How long a sound file lasts, from its headers alone.

const MP3_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MP3_LOW_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const USUAL_BYTES_PER_SECOND = 16_000;

class Header {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  has(word: string, at: number): boolean {
    return [...word].every((letter, index) => this.bytes[at + index] === letter.charCodeAt(0));
  }
}

function ofWave(header: Header): number {
  const { view, bytes } = header;
  let bytesPerSecond = 0;
  for (let at = 12; at + 8 <= bytes.length; ) {
    const size = view.getUint32(at + 4, true);
    if (header.has("fmt ", at)) bytesPerSecond = view.getUint32(at + 16, true);
    if (header.has("data", at)) return Math.min(size, bytes.length - at - 8) / bytesPerSecond;
    at += 8 + size + (size % 2);
  }
  return Number.NaN;
}

function ofOgg(header: Header): number {
  const { view, bytes } = header;
  const packet = 27 + bytes[26];
  const rate = header.has("\x01vorbis", packet) ? view.getUint32(packet + 12, true) : 48_000;
  let lastPage = bytes.length - 14;
  while (lastPage > 0 && !header.has("OggS", lastPage)) lastPage--;
  return Number(view.getBigUint64(lastPage + 6, true)) / rate;
}

function ofFlac({ view }: Header): number {
  return view.getUint32(22) / (view.getUint32(18) >>> 12);
}

/** Exact at a constant bit rate. */
function ofMp3(header: Header): number {
  const { bytes } = header;
  const tagSize = bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0);
  const frame = header.has("ID3", 0) ? tagSize + 10 : 0;
  const kilobits = (bytes[frame + 1] & 8 ? MP3_KILOBITS : MP3_LOW_KILOBITS)[bytes[frame + 2] >> 4];
  return (bytes.length - frame) / (kilobits * 125 || USUAL_BYTES_PER_SECOND);
}

function measure(header: Header): number {
  const { bytes } = header;
  if (header.has("RIFF", 0) && header.has("WAVE", 8)) return ofWave(header);
  if (header.has("OggS", 0)) return ofOgg(header);
  if (header.has("fLaC", 0)) return ofFlac(header);
  if (header.has("ID3", 0) || (bytes[0] === 0xff && bytes[1] >= 0xe0)) return ofMp3(header);
  const isContainer = header.has("ftyp", 4) || header.has("\x1a\x45\xdf\xa3", 0);
  return isContainer ? bytes.length / USUAL_BYTES_PER_SECOND : Number.NaN;
}

export const NOT_A_SOUND = "it is damaged, or is not a WAV, Ogg, MP3, FLAC, M4A or WebM sound";

/** Seconds. For M4A and WebM it is a guess from the size. */
export function durationOf(bytes: Uint8Array): number {
  let seconds = Number.NaN;
  try {
    seconds = measure(new Header(bytes));
  } catch {
    // It ends inside a header.
  }
  if (!Number.isFinite(seconds)) throw new Error(NOT_A_SOUND);
  return seconds;
}
