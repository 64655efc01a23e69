// A game of no features, whose system follows one that does not exist.
import type { App } from "minamo";

/** The message that the mistake is met with. */
export function complaintOf(app: App): string {
  try {
    app.addSystem(
      { name: "takeDamage", run() {} },
      { name: "regenerate", after: ["takeDamge"], run() {} },
    );
    app.update(app.world.time.fixedStep);
    return "Nothing was thrown.";
  } catch (error) {
    return String(error);
  }
}
