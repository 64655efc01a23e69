import { type StepChanges, StepLedger } from "../ecs/changes/step-changes.ts";
import type { AnyComponent, Component, Schema } from "../ecs/component.ts";
import { realWorldOf } from "../ecs/inspection.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { defineBuiltInPlugin } from "./plugin.ts";
import { SystemSets } from "./systems.ts";

const changesPlugin = defineBuiltInPlugin("changes", (app) => {
  app.addSystem({
    name: "findChanges",
    set: SystemSets.changes,
    run(world) {
      for (const ledger of world.resource(Ledgers).values()) ledger.publish();
    },
  });
});

const Ledgers = defineResource("Ledgers", () => new Map<AnyComponent, StepLedger>(), {
  plugin: changesPlugin,
});

/**
 * What the latest step did to a component, for systems in the `stepEnd` phase to read. The first
 * call starts the watching. All callers share one pass, and one object that is kept up to date.
 */
export function changesOf<S extends Schema>(
  world: World,
  component: Component<S> | AnyComponent,
): StepChanges<S> {
  if (!world?.resource || !component?.schema) {
    throw new Error("changesOf takes a world, and then a component: changesOf(world, Transform).");
  }
  const type = component as AnyComponent;
  const ledgers = world.resource(Ledgers);
  const ledger = ledgers.get(type) ?? new StepLedger(realWorldOf(world), type);
  ledgers.set(type, ledger);
  return ledger;
}
