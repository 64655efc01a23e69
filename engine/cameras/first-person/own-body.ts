import { NO_ENTITY } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import { type DrawFilter, drawListOf } from "../../render/geometry/draw-list.ts";
import { Renderables } from "../../render/geometry/renderables.ts";
import { Views } from "../../render/view.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { getDescendants } from "../../transform/hierarchy.ts";
import { flagSubtrees } from "../../transform/subtree.ts";
import { Transform } from "../../transform/transform.ts";
import { FirstPersonCamera } from "./component.ts";

const AllButBody = defineResource(
  "AllButBody",
  (world): DrawFilter => ({
    takes: () => true,
    flags: new Uint8Array(world.capacity + 1),
    wanted: 0,
  }),
);

/** Takes the player's model out of its own camera's view. Lights and mirrors still see it. */
export const hideOwnBodies = defineSystem({
  name: "hideOwnBodies",
  phase: "render",
  after: ["cullViews"],
  run(world) {
    const { camera: main, others } = world.resource(Views);
    for (const view of [main, ...others]) {
      // A reflection is drawn through the same camera, and is cut off at its mirror.
      if (view.clipPlane || !world.has(view.camera, FirstPersonCamera)) continue;
      const { target, body, seated, showsBody } = world.get(view.camera, FirstPersonCamera);
      const own = body || (seated ? NO_ENTITY : target);
      if (showsBody || !world.has(own, Transform)) continue;
      const parts = [own, ...getDescendants(world, own)];
      if (!parts.some((part) => world.has(part, MeshRenderer))) continue;
      const filter = world.resource(AllButBody);
      flagSubtrees(world, [own], filter.flags);
      drawListOf(world, view).build(world.resource(Renderables), view, filter);
    }
  },
});
