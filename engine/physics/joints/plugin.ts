import { vec3n } from "wgpu-matrix";
import { defineBuiltInPlugin } from "../../app/plugin.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { rootOf } from "../../transform/hierarchy.ts";
import { OriginListeners } from "../../transform/origin-shifts.ts";
import { Transform } from "../../transform/transform.ts";
import { Features } from "../features.ts";
import { physicsPlugin } from "../plugin.ts";
import { Tracers } from "../tracing.ts";
import { Others } from "./components.ts";
import { Joints } from "./joints.ts";
import { KINDS } from "./kinds.ts";
import { traceJoints } from "./trace.ts";

/** Once its field was cleared, a joint to the dead would be taken for one to the world. */
function removeJointsTo(world: World, gone: Entity): void {
  if (!world.resource(Others).delete(gone)) return;
  for (const { component } of KINDS) {
    const { other } = world.store(component);
    for (const entity of world.query(component).filter((each) => other[each] === gone))
      world.remove(entity, component);
  }
}

function shiftWorldAnchors(world: World, offset: Vec3, isShifted: (root: Entity) => boolean): void {
  for (const { component } of KINDS) {
    for (const entity of world.query(component)) {
      const { joinedTo, joinedAt } = world.get(entity, component);
      if (joinedTo !== "world" || !isShifted(rootOf(world, entity))) continue;
      world.set(entity, component, { joinedAt: vec3n.add(joinedAt, offset) });
    }
  }
}

export const jointsPlugin = defineBuiltInPlugin("joints", async (app) => {
  app.extend(Features, (simulation) => new Joints(simulation));
  app.extend(Tracers, traceJoints);
  app.extend(OriginListeners, shiftWorldAnchors);
  app.world.onRemove(Transform, removeJointsTo);
  await app.use(physicsPlugin);
});
