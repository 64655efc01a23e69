const HEADER_BYTES = 44;

/** A mono, 16-bit WAV file. Samples run from −1 to 1. */
export function encodeWave(samples: Float32Array, rate: number): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + samples.length * 2);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(`RIFF    WAVEfmt ${" ".repeat(20)}data`));
  view.setUint32(4, bytes.length - 8, true);
  view.setUint32(16, 16, true);
  // Uncompressed, with one channel.
  view.setUint16(20, 1, true);
  view.setUint16(22, 1, true);
  view.setUint32(24, rate, true);
  view.setUint32(28, rate * 2, true);
  view.setUint16(32, 2, true);
  view.setUint16(34, 16, true);
  view.setUint32(40, samples.length * 2, true);
  for (const [index, sample] of samples.entries()) {
    view.setInt16(HEADER_BYTES + index * 2, Math.max(-1, Math.min(1, sample)) * 32_767, true);
  }
  return bytes;
}
