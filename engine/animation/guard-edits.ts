import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { reportFault } from "../transform/faults.ts";
import type { Pose } from "./pose.ts";

type Edit = (pose: Pose) => void;

/** The edits that `make` gives. A fault in making or applying them is laid at the entity's door. */
export function guardEdits(
  world: World,
  entity: Entity,
  component: string,
  make: () => Edit[],
): Edit[] {
  const guard =
    (edit: Edit): Edit =>
    (pose) => {
      try {
        edit(pose);
      } catch (error) {
        reportFault(world, entity, component, error);
      }
    };
  try {
    return make().map(guard);
  } catch (error) {
    reportFault(world, entity, component, error);
    return [];
  }
}
