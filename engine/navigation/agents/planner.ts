import type { Journey } from "./journey.ts";

/** The effort, as routes count it, that a step spends on new orders and on second thoughts. */
const BUDGETS = { soon: 1500, later: 200 };

/** Shares out the finding of routes, so that an order to an army does not stall one step. */
export class Planner {
  /** Oldest first. */
  private readonly queues = { soon: new Set<Journey>(), later: new Set<Journey>() };
  /** A search that overran one step's budget is paid for in the next ones. */
  private readonly debts = { soon: 0, later: 0 };

  /** Call it in each step for which the journey wants a route. */
  ask(journey: Journey): void {
    if (journey.urgency === "now") journey.plan();
    else if (journey.urgency) this.queues[journey.urgency].add(journey);
  }

  withdraw(journey: Journey): void {
    for (const queue of Object.values(this.queues)) queue.delete(journey);
  }

  /** Forgets what earlier steps have overspent. */
  reset(): void {
    Object.assign(this.debts, { soon: 0, later: 0 });
  }

  work(): void {
    for (const urgency of ["soon", "later"] as const) {
      let budget = BUDGETS[urgency] - this.debts[urgency];
      for (const journey of this.queues[urgency]) {
        if (budget <= 0) break;
        this.queues[urgency].delete(journey);
        if (journey.urgency === urgency) budget -= journey.plan();
      }
      this.debts[urgency] = Math.max(0, -budget);
    }
  }
}
