import { test } from "bun:test";
import { FIELD_OF_VIEW, ViewCamera } from "../../editor/viewport/view-camera.ts";
import { expectNear } from "../support/scenes.ts";

test("a viewport that loses its size, as it does during play, still projects", () => {
  const view = new ViewCamera();
  view.set({ target: [0, 0, 0], yaw: 0, pitch: 0, distance: 2 });
  view.resize(200, 100);
  view.resize(0, 0);
  const topEdge = [0, 2 * Math.tan(FIELD_OF_VIEW / 2), 0];
  expectNear(view.sight.project(topEdge), [100, 0], 1e-4);
});
