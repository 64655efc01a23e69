import { declare } from "./definitions.ts";
import { compareOwners } from "./names.ts";

/** A place where one feature lets others add to what it does, without knowing of them. */
export interface Extension<Contribution> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly contribution?: Contribution;
}

/** Declares an extension point. `app.extend` adds to it, and `world.extensions` lists it. */
export function defineExtension<Contribution>(name: string): Extension<Contribution> {
  return declare("extension", name, { name });
}

/** What one world's plugins have added to one extension point. */
export class Contributions {
  /** Replaced at each change, so that a loop over it may add and withdraw. */
  values: readonly unknown[] = [];
  private entries: { value: unknown; owner: string }[] = [];

  add(value: unknown, owner: string): () => void {
    const entry = { value, owner };
    this.list([...this.entries, entry]);
    return () => this.list(this.entries.filter((each) => each !== entry));
  }

  private list(entries: Contributions["entries"]): void {
    this.entries = entries.sort((a, b) => compareOwners(a.owner, b.owner));
    this.values = entries.map(({ value }) => value);
  }
}
