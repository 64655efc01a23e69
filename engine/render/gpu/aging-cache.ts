/** Drawn frames that an unused GPU resource survives, so that what comes and goes is not rebuilt. */
export const GRACE_FRAMES = 60;

/** Values that are made on demand and freed once nobody has asked for them in a while. */
export class AgingCache<Key, Value> {
  private readonly entries = new Map<Key, { value: Value; usedAt: number }>();
  private frame = 0;

  constructor(private readonly free: (value: Value) => void = () => {}) {}

  find(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.usedAt = this.frame;
    return entry?.value;
  }

  add(key: Key, value: Value): Value {
    const replaced = this.entries.get(key);
    if (replaced) this.free(replaced.value);
    this.entries.set(key, { value, usedAt: this.frame });
    return value;
  }

  endFrame(): void {
    if (++this.frame % (GRACE_FRAMES / 2) !== 0) return;
    for (const [key, { value, usedAt }] of this.entries) {
      if (this.frame - usedAt <= GRACE_FRAMES / 2) continue;
      this.entries.delete(key);
      this.free(value);
    }
  }
}
