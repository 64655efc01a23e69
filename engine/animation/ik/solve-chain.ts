import { Random } from "../../math/random.ts";
import type { Pose } from "../pose.ts";
import { type ChainGoal, ChainSolver } from "./chain-solver.ts";
import { bentByNature, waysOut } from "./chain-starts.ts";

/** Turns the joints under `root` to meet the targets as well as their limits allow. Returns the error left. */
export function solveChain(pose: Pose, goal: ChainGoal): number {
  const { runs = 4, tolerance = 1e-4 } = goal;
  const solver = new ChainSolver(pose, goal);
  const start = solver.currentAngles();
  const random = new Random();
  let best = solver.descend(bentByNature(solver, start), tolerance);
  for (const bent of best.error > tolerance ? waysOut(solver, best.angles) : []) {
    const result = best.error > tolerance ? solver.descend(bent, tolerance) : best;
    if (result.error < best.error - tolerance) best = result;
  }
  for (let run = 1; run < runs && best.error > tolerance; run++) {
    const shake = (at: number): number =>
      solver.links[Math.floor(at / 3)].ease[at % 3] * random.range(-0.4, 0.4) * run;
    const result = solver.descend(
      start.map((angle, at) => angle + shake(at)),
      tolerance,
    );
    // Only a clear gain is worth leaving the pose that is nearest the start.
    if (result.error < best.error * 0.8) best = result;
  }
  solver.apply(best.angles);
  return best.error;
}
