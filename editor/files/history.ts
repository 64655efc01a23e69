import { batch, type Signal, signal } from "@preact/signals";

/** An immutable value and its earlier states, which share whatever did not change. */
export class History<Value> {
  private readonly states: Signal<{ list: readonly Value[]; at: number }>;
  private readonly current: Signal<Value>;
  private gesture: unknown;

  constructor(first: Value) {
    this.states = signal({ list: [first], at: 0 });
    this.current = signal(first);
  }

  get value(): Value {
    return this.current.value;
  }

  get canUndo(): boolean {
    return this.states.value.at > 0;
  }

  get canRedo(): boolean {
    return this.states.value.at < this.states.value.list.length - 1;
  }

  /** Changes in a row that name the same `gesture`, such as one drag, are undone together. */
  push(value: Value, gesture?: unknown): void {
    if (value === this.current.peek()) return;
    const { list, at } = this.states.peek();
    const kept = gesture !== undefined && gesture === this.gesture ? at : at + 1;
    this.show([...list.slice(0, kept), value], kept);
    this.gesture = gesture;
  }

  /** Puts `value` one undo away. */
  putBehind(value: Value): void {
    const { list, at } = this.states.peek();
    this.show(list.toSpliced(at, 0, value), at + 1);
  }

  undo(): void {
    const { list, at } = this.states.peek();
    if (at > 0) this.show(list, at - 1);
  }

  redo(): void {
    const { list, at } = this.states.peek();
    if (at < list.length - 1) this.show(list, at + 1);
  }

  private show(list: readonly Value[], at: number): void {
    this.gesture = undefined;
    batch(() => {
      this.states.value = { list, at };
      this.current.value = list[at];
    });
  }
}
