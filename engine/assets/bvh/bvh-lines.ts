/** A number as files have it: with an exponent or without, and a decimal point or a decimal comma. */
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

/** Reads a BVH file's lines that are not blank, and words errors with the line's number. */
export class BvhLines {
  /** Of the line last read, from 1. */
  number = 0;
  private readonly pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;

  constructor(private readonly text: string) {}

  get charactersLeft(): number {
    return this.text.length - this.pattern.lastIndex;
  }

  /** Undefined at the end. */
  next(): string | undefined {
    for (let skipped = 1; this.charactersLeft > 0; skipped++) {
      const line = this.pattern.exec(this.text)?.[1].trim();
      if (!line) continue;
      this.number += skipped;
      return line;
    }
    return undefined;
  }

  fail(problem: string): never {
    throw new Error(`line ${Math.max(this.number, 1)}: ${problem}.`);
  }

  parseNumber(word: string, what: string): number {
    const value = NUMBER.test(word) ? Math.fround(Number(word.replace(",", "."))) : Number.NaN;
    if (!Number.isFinite(value)) this.fail(`${what} must be a number, not "${word.slice(0, 40)}"`);
    return Number(word.replace(",", "."));
  }
}
