function rgbe([red, green, blue]) {
  const largest = Math.max(red, green, blue);
  if (largest === 0) return [0, 0, 0, 0];
  const exponent = Math.floor(Math.log2(largest)) + 1;
  return [
    ...[red, green, blue].map((value) => Math.floor((value * 256) / 2 ** exponent)),
    exponent + 128,
  ];
}

/** A Radiance picture of `colorAt(x, y)`, in the order in which its rows are stored. */
export function writeRadiance(width, height, colorAt, { isCoded = true, header } = {}) {
  const bytes = [
    ...Buffer.from(header ?? `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`),
  ];
  for (let y = 0; y < height; y++) {
    const row = Array.from({ length: width }, (_, x) => rgbe(colorAt(x, y)));
    if (!isCoded) {
      bytes.push(...row.flat());
      continue;
    }
    bytes.push(2, 2, width >> 8, width & 255);
    for (let channel = 0; channel < 4; channel++) {
      for (let start = 0; start < width; start += 4) {
        const part = row.slice(start, start + 4).map((pixel) => pixel[channel]);
        bytes.push(
          ...(new Set(part).size === 1 ? [128 + part.length, part[0]] : [part.length, ...part]),
        );
      }
    }
  }
  return new Uint8Array(bytes);
}

/** A pixel of a decoded picture, by the definition of rgb9e5ufloat. */
export function hdrPixel({ data }, at) {
  return [0, 9, 18].map((shift) => ((data[at] >>> shift) & 511) * 2 ** ((data[at] >>> 27) - 24));
}
