import { orderAfter } from "../../ecs/ordering.ts";
import { type PassDefinition, STAGES } from "./pass.ts";
import type { ResourceHandle } from "./resources.ts";

type Role = "creates" | "updates" | "reads";

function isDeclaredBefore(first: PassDefinition, second: PassDefinition): boolean {
  return Boolean(first.before?.includes(idOf(second)) || second.after?.includes(idOf(first)));
}

const idOf = (pass: PassDefinition & { id?: string }): string => pass.id ?? pass.name;

function roleOf(pass: PassDefinition, handle: ResourceHandle): Role | undefined {
  const reads = pass.reads?.includes(handle);
  if (pass.writes?.includes(handle)) return reads ? "updates" : "creates";
  if (pass.modifies?.includes(handle)) return "updates";
  return reads ? "reads" : undefined;
}

function* pairsSharing(
  passes: readonly PassDefinition[],
  role: Role,
): Generator<[PassDefinition, PassDefinition, ResourceHandle]> {
  for (const pass of passes) {
    for (const handle of [...(pass.writes ?? []), ...(pass.modifies ?? [])]) {
      if (roleOf(pass, handle) !== role) continue;
      for (const other of passes) {
        if (other !== pass && roleOf(other, handle)) yield [pass, other, handle];
      }
    }
  }
}

/** For each resource: its creator, then those that update it, then those that only read it. */
function orderStage(passes: readonly PassDefinition[]): PassDefinition[] {
  const predecessors = new Map(
    passes.map((pass) => [pass, passes.filter((other) => isDeclaredBefore(other, pass))]),
  );
  const predecessorsOf = (pass: PassDefinition): PassDefinition[] => predecessors.get(pass) ?? [];
  const waitsFor = (pass: PassDefinition, other: PassDefinition): boolean => {
    const earlier = new Set(predecessorsOf(pass));
    for (const found of earlier) {
      for (const next of predecessorsOf(found)) earlier.add(next);
    }
    return earlier.has(other);
  };

  for (const [creator, user, handle] of pairsSharing(passes, "creates")) {
    if (roleOf(user, handle) === "creates") {
      const both = `The passes "${creator.name}" and "${user.name}" both write "${handle.name}"`;
      throw new Error(`${both}. To draw over it, list it in modifies instead.`);
    }
    predecessorsOf(user).push(creator);
  }
  // An updater may itself need a reader's result, as when a blur is added back to its source.
  for (const [updater, user, handle] of pairsSharing(passes, "updates")) {
    if (roleOf(user, handle) === "reads" && !waitsFor(updater, user)) {
      predecessorsOf(user).push(updater);
    }
  }

  return orderAfter(passes, predecessorsOf, (cycle) => {
    const names = cycle.map((pass) => `"${pass.name}"`).join(" → ");
    return new Error(`These passes wait for each other: ${names}.`);
  });
}

/** By stage; within one by data and by `before` and `after`; otherwise as they were added. */
export function orderPasses(passes: readonly PassDefinition[]): PassDefinition[] {
  return STAGES.flatMap((stage) => orderStage(passes.filter((pass) => pass.stage === stage)));
}
