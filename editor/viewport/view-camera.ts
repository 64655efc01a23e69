import { signal } from "@preact/signals";
import { type Bounds, type Quat, quatFromEuler, type Vec3, vec3 } from "minamo";

export const FIELD_OF_VIEW = 0.9;
const RADIANS_PER_PIXEL = 0.006;
const STEEPEST = Math.PI / 2 - 0.001;

export const toVec3 = (values: ArrayLike<number>): Vec3 => [values[0], values[1], values[2]];

export interface Viewpoint {
  readonly target: Vec3;
  readonly yaw: number;
  readonly pitch: number;
  readonly distance: number;
}

/** One look at the scene. Places on screen are CSS pixels from the viewport's top left. */
export class Sight {
  readonly rotation: Quat;
  readonly right: Vec3;
  readonly up: Vec3;
  readonly back: Vec3;
  readonly position: Vec3;
  readonly near: number;
  /** Pixels across a metre that is a metre away. */
  private readonly focalLength: number;

  constructor(
    readonly viewpoint: Viewpoint,
    readonly width: number,
    readonly height: number,
  ) {
    const { target, yaw, pitch, distance } = viewpoint;
    this.rotation = quatFromEuler([-pitch, yaw, 0], "yxz");
    this.right = toVec3(vec3.transformQuat([1, 0, 0], this.rotation));
    this.up = toVec3(vec3.transformQuat([0, 1, 0], this.rotation));
    this.back = toVec3(vec3.transformQuat([0, 0, 1], this.rotation));
    this.position = toVec3(vec3.addScaled(target, this.back, distance));
    this.near = Math.min(0.1, distance / 100);
    this.focalLength = height / 2 / Math.tan(FIELD_OF_VIEW / 2);
  }

  depthOf(point: Vec3): number {
    return -this.along(this.back, point);
  }

  metresPerPixel(point: Vec3): number {
    return this.depthOf(point) / this.focalLength;
  }

  project(point: Vec3): [x: number, y: number] {
    const scale = this.focalLength / this.depthOf(point);
    const [x, y] = [this.along(this.right, point), this.along(this.up, point)];
    return [this.width / 2 + x * scale, this.height / 2 - y * scale];
  }

  rayThrough([x, y]: readonly number[]): { origin: Vec3; direction: Vec3 } {
    const direction = vec3.scale(this.back, -this.focalLength);
    vec3.addScaled(direction, this.right, x - this.width / 2, direction);
    vec3.addScaled(direction, this.up, this.height / 2 - y, direction);
    return { origin: this.position, direction: toVec3(vec3.normalize(direction)) };
  }

  /** Where the ray through a place meets a plane, if it does so in front. */
  onPlane(place: readonly number[], point: Vec3, normal: Vec3): Vec3 | undefined {
    const { origin, direction } = this.rayThrough(place);
    const distance = this.along(normal, point) / vec3.dot(direction, normal);
    return distance > 0 && distance < 1e6
      ? toVec3(vec3.addScaled(origin, direction, distance))
      : undefined;
  }

  /** An SVG path along world-space lines, cut where they pass behind the camera. */
  pathOf(lines: readonly (readonly Vec3[])[]): string {
    const text = (point: Vec3): string =>
      this.project(point)
        .map((part) => part.toFixed(1))
        .join();
    let path = "";
    for (const line of lines) {
      for (let index = 1; index < line.length; index++) {
        const [from, to] = [line[index - 1], line[index]];
        const [start, end] = [this.depthOf(from) - this.near, this.depthOf(to) - this.near];
        if (start < 0 && end < 0) continue;
        const cut = toVec3(vec3.lerp(from, to, start / (start - end)));
        if (index === 1 || start < 0) path += `M${text(start < 0 ? cut : from)}`;
        path += `L${text(end < 0 ? cut : to)}`;
      }
    }
    return path;
  }

  private along([x, y, z]: Vec3, point: Vec3): number {
    const { position } = this;
    return (
      x * (point[0] - position[0]) + y * (point[1] - position[1]) + z * (point[2] - position[2])
    );
  }
}

/** The editor's own camera, which orbits, pans and flies. Movements are in pixels. */
export class ViewCamera {
  private readonly current = signal(
    new Sight({ target: [0, 0.5, 0], yaw: 0.6, pitch: 0.4, distance: 9 }, 1, 1),
  );

  get sight(): Sight {
    return this.current.value;
  }

  set(changes: Partial<Viewpoint>): void {
    const { viewpoint, width, height } = this.current.peek();
    this.current.value = new Sight({ ...viewpoint, ...changes }, width, height);
  }

  /** A viewport that leaves the page has no size; the last one holds until it is back. */
  resize(width: number, height: number): void {
    if (width === 0 || height === 0) return;
    this.current.value = new Sight(this.current.peek().viewpoint, width, height);
  }

  orbit(x: number, y: number): void {
    const { yaw, pitch } = this.sight.viewpoint;
    const tilted = Math.max(-STEEPEST, Math.min(pitch + y * RADIANS_PER_PIXEL, STEEPEST));
    this.set({ yaw: yaw - x * RADIANS_PER_PIXEL, pitch: tilted });
  }

  /** Turns where it stands. */
  look(x: number, y: number): void {
    const { position } = this.sight;
    this.orbit(x / 2, y / 2);
    this.shift(vec3.subtract(position, this.sight.position));
  }

  pan(x: number, y: number): void {
    const { right, up, viewpoint } = this.sight;
    const metres = this.sight.metresPerPixel(viewpoint.target);
    this.shift(vec3.addScaled(vec3.scale(right, -x * metres), up, y * metres));
  }

  zoom(amount: number): void {
    const distance = this.sight.viewpoint.distance * Math.exp(amount * 0.0012);
    this.set({ distance: Math.max(0.01, Math.min(distance, 1e5)) });
  }

  /** Metres to the right, straight up and forward. */
  fly([right, up, forward]: Vec3): void {
    const level = vec3.addScaled([0, up, 0], this.sight.right, right);
    this.shift(vec3.addScaled(level, this.sight.back, -forward));
  }

  frame({ min, max }: Bounds): void {
    const radius = vec3.distance(min, max) / 2 || 1.5;
    const distance = (1.15 * radius) / Math.sin(FIELD_OF_VIEW / 2);
    this.set({ target: toVec3(vec3.midpoint(min, max)), distance });
  }

  private shift(offset: Float32Array): void {
    this.set({ target: toVec3(vec3.add(this.sight.viewpoint.target, offset)) });
  }
}
