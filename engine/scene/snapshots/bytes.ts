const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Appends numbers, text and raw bytes to a buffer that grows. */
export class ByteWriter {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  count(value: number): void {
    const at = this.claim(4);
    this.view.setUint32(at, value, true);
  }

  number(value: number): void {
    const at = this.claim(8);
    this.view.setFloat64(at, value, true);
  }

  text(value: string): void {
    const encoded = encoder.encode(value);
    this.count(encoded.length);
    this.raw(encoded);
  }

  raw({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const at = this.claim(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private claim(size: number): number {
    this.length += size;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(this.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return this.length - size;
  }
}

/** Reads back what a `ByteWriter` wrote. It throws rather than read past the end. */
export class ByteReader {
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  count(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  number(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  text(): string {
    return decoder.decode(this.raw(this.count()));
  }

  raw(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  /** A count, and then that many items, each of at least one byte. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(readItem());
    return items;
  }

  private skip(size: number): number {
    if (this.at + size > this.bytes.length) throw new Error("it is cut short.");
    this.at += size;
    return this.at - size;
  }
}
