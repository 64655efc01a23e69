import { vec3n } from "wgpu-matrix";
import type { Skeleton } from "../../assets/skeleton.ts";
import type { Vector } from "../../math/rotations.ts";
import { Pose } from "../pose.ts";

/** A skeleton at rest, with the questions that finding a body in it needs. */
export class JointTree {
  readonly rows: number[];
  readonly children: number[][];
  /** Along the bones from the root. */
  readonly distances: number[] = [];

  constructor(
    readonly skeleton: Skeleton,
    readonly rest = new Pose(skeleton),
  ) {
    this.rows = [...skeleton.parents.keys()];
    this.children = this.rows.map(() => []);
    for (const [row, parent] of skeleton.parents.entries()) {
      this.children[parent]?.push(row);
      this.distances[row] = parent < 0 ? 0 : this.distances[parent] + this.gap(parent, row);
    }
  }

  at(row: number): Vector {
    return this.rest.position(row);
  }

  gap(a: number, b: number): number {
    return vec3n.distance(this.at(a), this.at(b));
  }

  /** The lowest joint that is, or is above, all of `rows`; −1 if they are in different trees. */
  commonAncestor(...rows: number[]): number {
    return rows.reduce((first, second) => {
      let [a, b] = [first, second];
      while (a !== b) {
        if (a > b) a = this.skeleton.parents[a];
        else b = this.skeleton.parents[b];
      }
      return a;
    });
  }

  isUnder(row: number, ancestor: number): boolean {
    return row !== ancestor && this.commonAncestor(row, ancestor) === ancestor;
  }

  /** From just below `top` down to `bottom`. */
  path(top: number, bottom: number): number[] {
    const rows = [];
    for (let row = bottom; row > top; row = this.skeleton.parents[row]) rows.push(row);
    return rows.reverse();
  }

  descendants(top: number): number[] {
    const found = [...this.children[top]];
    for (const row of found) found.push(...this.children[row]);
    return found;
  }

  leavesUnder(top: number): number[] {
    return this.descendants(top).filter((row) => this.children[row].length === 0);
  }
}

/** The item of the lowest cost; the first, on a tie. */
export function cheapest<Item>(
  items: Iterable<Item>,
  costOf: (item: Item) => number,
): Item | undefined {
  let best: Item | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const cost = costOf(item);
    if (cost < lowest - 1e-9) [best, lowest] = [item, cost];
  }
  return best;
}
