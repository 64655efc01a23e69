// What the scene's viewport adds to the world, and asks of it.

import { computed } from "@preact/signals";
import {
  AmbientLight,
  Bloom,
  Camera,
  DirectionalLight,
  type Entity,
  type EntityRef,
  Environment,
  getBounds,
  getWorldMatrix,
  getWorldPosition,
  type Hit,
  Outline,
  pick,
  raycast,
  Sky,
  Transform,
  type Vec3,
  vec3,
} from "minamo";
import { builtInName, listComponents } from "minamo/editing";
import { OUTLINED } from "../viewport/outlines.ts";
import { BACKDROP, type Stage } from "../viewport/stage.ts";
import { toVec3 } from "../viewport/view-camera.ts";
import { componentsAt, idOf, partOf } from "./document.ts";
import type { SceneSession } from "./scene-session.ts";

/** More would take long to mark, and show nothing more. */
const MOST_OUTLINED = 200;
const MOST_MARKERS = 30;
const MARKER_REACH = 11;

export interface Marker {
  readonly path: string;
  readonly isCamera: boolean;
  readonly position: Vec3;
}

export class SceneStage {
  /** What the engine has to say of the scene as it now stands. */
  readonly reports = computed(() => {
    const { session, stage } = this;
    return session.revision.value + stage.logCount.value > 0 ? session.mirror.reports : [];
  });
  private markers: Marker[] = [];
  private outlined: { ref: EntityRef; path: string }[] = [];

  constructor(
    readonly session: SceneSession,
    readonly stage: Stage,
  ) {}

  get hasLights(): boolean {
    const { mirror } = this.session;
    const { world } = mirror;
    const kinds = [AmbientLight, DirectionalLight, Sky, Environment];
    return kinds.some((kind) => world.query(kind).some((entity) => mirror.pathOf(entity)));
  }

  /** Call it when the world has changed. */
  refresh(): void {
    const { stage } = this;
    stage.attempt(() => this.findMarkers());
    stage.attempt(() => this.copyLook());
    stage.invalidate();
    // An edit empties the log. This fills it again at once, so that Problems does not flicker.
    if (stage.logCount.peek() > 0) stage.runFrame(0);
    stage.settle();
  }

  /** Whether the entity's Outline is only the mark of its being selected. */
  isMarked(path: string): boolean {
    return this.outlined.some((each) => each.path === path);
  }

  outline(paths: readonly string[]): void {
    const { world } = this.stage;
    const { mirror, scene } = this.session;
    for (const { ref, path } of this.outlined) {
      if (!componentsAt(scene, path)[builtInName("Outline")]) world.remove(ref.entity, Outline);
    }
    this.outlined = paths.slice(-MOST_OUTLINED).flatMap((path) => {
      const entity = mirror.entityOf(path);
      if (!world.isAlive(entity) || world.has(entity, Outline)) return [];
      world.add(entity, Outline({ color: "#ff9d2e", width: 2 }));
      return { ref: world.ref(entity), path };
    });
    this.stage.invalidate();
  }

  /** The lights and cameras that are nearest, of those in view. */
  nearMarkers(): Marker[] {
    const { sight } = this.stage.view;
    const isInView = ({ position }: Marker): boolean => {
      const [x, y] = sight.project(position);
      return sight.depthOf(position) > 0.5 && x > 0 && y > 0 && x < sight.width && y < sight.height;
    };
    return this.markers
      .filter(isInView)
      .sort((a, b) => sight.depthOf(a.position) - sight.depthOf(b.position))
      .slice(0, MOST_MARKERS);
  }

  /**
   * The entity that is seen at a place on screen; or, if that is already selected, its part there.
   * Where nothing is seen, what is clear or faces away counts too.
   */
  pathAt(place: readonly number[], withMarkers: boolean): string | undefined {
    const { sight } = this.stage.view;
    const marker = (withMarkers ? this.nearMarkers() : []).find(({ position }) => {
      const [x, y] = sight.project(position);
      return Math.hypot(x - place[0], y - place[1]) < MARKER_REACH;
    });
    const hit = this.seenAt(place) ?? this.crossedAt(place);
    const path = marker?.path ?? this.session.mirror.pathOf(hit?.part ?? 0);
    if (!path || !partOf(path)) return path;
    const [only, another] = this.session.selection.value;
    return only && !another && idOf(only) === idOf(path) ? path : idOf(path);
  }

  /** On the surface or the floor that is seen at a place. By default, in the middle of the view. */
  pointAt(place?: readonly number[]): Vec3 {
    const { sight } = this.stage.view;
    const at = place ?? [sight.width / 2, sight.height / 2];
    const { target, distance } = sight.viewpoint;
    const point = this.seenAt(at)?.point ?? sight.onPlane(at, [0, 0, 0], [0, 1, 0]);
    const isNear = point && sight.depthOf(point) < distance * 8;
    return (isNear ? point : target).map((part) => Math.round(part * 100) / 100) as Vec3;
  }

  focus(paths: readonly string[]): void {
    const { world, view } = this.stage;
    const corners = paths.flatMap((path) => {
      const entity = this.session.mirror.entityOf(path);
      if (!world.has(entity, Transform)) return [];
      const bounds = getBounds(world, entity);
      return bounds ? [bounds.min, bounds.max] : [getWorldPosition(world, entity)];
    });
    if (corners.length === 0) return;
    const min = corners.reduce((a, b) => toVec3(vec3.min(a, b)));
    view.frame({ min, max: corners.reduce((a, b) => toVec3(vec3.max(a, b))) });
  }

  /** Stands where a camera of the scene does: by default its first. */
  lookThrough(camera: Entity = this.sceneCamera): void {
    if (!camera) return;
    const matrix = getWorldMatrix(this.stage.world, camera);
    const back = vec3.normalize(matrix.subarray(8, 11));
    const target = toVec3(vec3.addScaled(matrix.subarray(12, 15), back, -10));
    this.stage.view.set({
      target,
      distance: 10,
      yaw: Math.atan2(back[0], back[2]),
      pitch: Math.asin(back[1]),
    });
  }

  private findMarkers(): void {
    const { world } = this.stage;
    const types = listComponents();
    this.markers = OUTLINED.flatMap((name) =>
      world.query(types.get(builtInName(name)) ?? Camera).flatMap((entity): Marker[] => {
        const path = this.session.mirror.pathOf(entity);
        if (!path || !world.has(entity, Transform)) return [];
        return [{ path, isCamera: name === "Camera", position: getWorldPosition(world, entity) }];
      }),
    );
  }

  private get sceneCamera(): Entity {
    const { world, camera } = this.stage;
    const { priority } = world.store(Camera);
    const own = world.query(Camera).filter((entity) => entity !== camera);
    return own.sort((a, b) => priority[b] - priority[a] || a - b)[0] ?? 0;
  }

  private readonly isInScene = (entity: Entity): boolean =>
    Boolean(this.session.mirror.pathOf(entity));

  private seenAt(place: readonly number[]): Hit | undefined {
    const { world, view } = this.stage;
    return pick(world, { ray: view.sight.rayThrough(place), filter: this.isInScene });
  }

  private crossedAt(place: readonly number[]): Hit | undefined {
    const { world, view } = this.stage;
    return raycast(world, view.sight.rayThrough(place), { filter: this.isInScene });
  }

  /** The view is exposed, and glows, as the scene's own camera does. */
  private copyLook(): void {
    const { world, camera } = this.stage;
    const source = this.sceneCamera;
    const lens = source ? world.get(source, Camera) : undefined;
    const { exposure = 1, toneMapping = "neutral", whitePoint, background = BACKDROP } = lens ?? {};
    world.set(camera, Camera, { exposure, toneMapping, whitePoint, background });
    if (world.has(source, Bloom)) world.add(camera, Bloom(world.get(source, Bloom)));
    else world.remove(camera, Bloom);
  }
}
