// Reflection-plane collection (Kaplinski): one extra view for each plane that is worth it.

import { mat4 } from "wgpu-matrix";
import { SystemSets } from "../../app/systems.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { clamp } from "../../math/scalar.ts";
import { Water } from "../../scene/water.ts";
import { RenderSettings } from "../settings.ts";
import { View, Views } from "../view.ts";
import { type Reflector, Reflectors, reflectionName } from "./reflectors.ts";
import { addToPatch, type Patch } from "./screen-patch.ts";

/** Planes merge if they are within this many metres, and about a tenth of a degree. */
const SAME_HEIGHT = 0.005;
const SAME_DIRECTION = 1 - 2e-6;
/** What lies in the plane itself, such as the floor round a mirror, is kept out of the reflection. */
const CLIP_MARGIN = 0.001;
/** Ripples look outside the water's own rectangle, by up to this much of clip space. */
const RIPPLE_MARGIN = 0.08;

interface Plane extends Patch {
  readonly members: Reflector[];
  resolution: number;
}

function isCoplanar({ plane }: Reflector, other: Reflector): boolean {
  let alignment = 0;
  let height = plane[3];
  for (let axis = 0; axis < 3; axis++) {
    alignment += plane[axis] * other.plane[axis];
    height += plane[axis] * other.rows[axis * 4 + 3];
  }
  return alignment > SAME_DIRECTION && Math.abs(height) < SAME_HEIGHT;
}

/** Reflects the camera in the plane, then flips it in Y so that it is right-handed again. */
function reflectPose(view: View, camera: View, plane: Float64Array): void {
  const pose = mat4.copy(camera.worldFromView, view.worldFromView);
  for (let column = 0; column < 16; column += 4) {
    let height = 0;
    for (let row = 0; row < 4; row++) height += plane[row] * pose[column + row];
    for (let row = 0; row < 3; row++) {
      pose[column + row] = (pose[column + row] - 2 * height * plane[row]) * (column === 4 ? -1 : 1);
    }
  }
}

/** Narrows the view to the plane's rectangle, on whole pixels, so that at full size they match the screen's. */
function aimView(view: View, camera: View, plane: Plane, world: World): void {
  view.textureWidth = Math.ceil(camera.width * plane.resolution);
  view.textureHeight = Math.ceil(camera.height * plane.resolution);
  const span = (low: number, high: number, pixels: number): [number, number] => [
    clamp(Math.floor((low * 0.5 + 0.5) * pixels) - 1, 0, pixels - 1),
    clamp(Math.ceil((high * 0.5 + 0.5) * pixels) + 1, 1, pixels),
  ];
  const [left, right] = span(plane.left, plane.right, view.textureWidth);
  const [bottom, top] = span(plane.bottom, plane.top, view.textureHeight);
  view.width = right - left;
  view.height = top - bottom;

  const { halfWidth, halfHeight } = camera.lens;
  Object.assign(view.lens, camera.lens, {
    halfWidth: (halfWidth * view.width) / view.textureWidth,
    halfHeight: (halfHeight * view.height) / view.textureHeight,
    centreX: halfWidth * ((left + right) / view.textureWidth - 1),
    centreY: -halfHeight * ((bottom + top) / view.textureHeight - 1),
  });
  const [{ plane: equation }] = plane.members;
  reflectPose(view, camera, equation);
  view.clipPlane = equation.with(3, equation[3] - CLIP_MARGIN);
  view.camera = camera.camera;
  view.background = camera.background;
  view.update(world);
}

class PlaneList {
  /** Indexed by layer. */
  readonly views: View[] = [];
  count = 0;
  private readonly records: Plane[] = [];
  private readonly found: Plane[] = [];

  collect(world: World): void {
    const { camera, others } = world.resource(Views);
    const { mirrors, waters } = world.resource(Reflectors);
    const { reflectionBudget, reflectionScale } = world.resource(RenderSettings).values;
    const { found } = this;
    found.length = 0;
    for (const mirror of mirrors) this.gather(mirror, camera);
    for (const water of waters) this.gather(water, camera);

    found.sort((a, b) => b.area - a.area);
    this.count = Math.min(found.length, reflectionBudget);
    for (let layer = 0; layer < this.count; layer++) {
      const plane = found[layer];
      plane.resolution *= reflectionScale;
      for (const member of plane.members) member.layer = layer;
      if (plane.members.some(({ entity }) => world.has(entity, Water))) {
        plane.left -= RIPPLE_MARGIN;
        plane.right += RIPPLE_MARGIN;
        plane.bottom -= RIPPLE_MARGIN;
        plane.top += RIPPLE_MARGIN;
      }
      this.views[layer] ??= new View(reflectionName(layer));
      aimView(this.views[layer], camera, plane, world);
      others.push(this.views[layer]);
    }
  }

  private gather(reflector: Reflector, camera: View): void {
    if (reflector.heightOfEye(camera) <= 0 || !reflector.isInside(camera)) return;
    let index = 0;
    while (index < this.found.length && !isCoplanar(this.found[index].members[0], reflector))
      index++;
    const plane = this.found[index] ?? this.emptyPlane(index);
    if (!addToPatch(plane, reflector, camera)) return;
    plane.members.push(reflector);
    plane.resolution = Math.max(plane.resolution, reflector.resolution);
    this.found[index] = plane;
  }

  private emptyPlane(index: number): Plane {
    this.records[index] ??= { ...EMPTY, members: [] };
    this.records[index].members.length = 0;
    return Object.assign(this.records[index], EMPTY);
  }
}

const EMPTY = { left: 1, right: -1, bottom: 1, top: -1, area: 0, resolution: 0 };

export const ReflectionPlanes = defineResource("ReflectionPlanes", () => new PlaneList());

export const collectReflectionPlanes = defineSystem({
  name: "collectReflectionPlanes",
  set: SystemSets.views,
  after: ["collectReflectors"],
  run: (world) => world.resource(ReflectionPlanes).collect(world),
});
