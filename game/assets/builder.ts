// Gathers triangles by material. Every model of the game is made with one of these.
import { type Color, Material, mat4, type Vec3, vec3 } from "minamo";

export type Finish =
  | "cobbles"
  | "stone"
  | "plaster"
  | "timber"
  | "roof"
  | "plain"
  | "shell"
  | "glow"
  | "leaves"
  | "reeds";

export interface Part {
  positions: number[];
  normals: number[];
  uvs: number[];
  colors: number[];
  joints: number[];
  weights: number[];
  indices: number[];
}

/** Two joints, and the second one's share. */
export type Binding = [first: number, second: number, share: number];

/** One cross-section of a `loft`. Its colour and binding hold until a later ring gives others. */
export interface Ring {
  at: Vec3;
  radius: number;
  /** The radius from front to back, if it differs. */
  depth?: number;
  color?: Color;
  binding?: Binding;
}

/** Metres that one repeat of a texture covers. */
const REPEAT = 2;
const linear = (color: Color): Vec3 => new Material({ color }).values.color;

export class Builder {
  readonly parts = new Map<Finish, Part>();
  /** Empty nodes that carry components, such as lights. */
  readonly marks: { matrix: Float32Array; components: object }[] = [];
  binding: Binding | undefined;
  private matrix = mat4.identity();
  private finish: Finish = "plain";
  private color: Vec3 = [1, 1, 1];

  /** Sets the material and colour of what follows. */
  paint(finish: Finish, color: Color = "#ffffff"): this {
    this.finish = finish;
    this.color = linear(color);
    return this;
  }

  /** Runs `build` in a space that is turned about Y and moved. */
  within(position: Vec3, yaw: number, build: () => void): void {
    const outer = this.matrix;
    this.matrix = mat4.rotateY(mat4.translate(outer, position), yaw);
    build();
    this.matrix = outer;
  }

  /** `pitch` lifts its −Z, along which lights shine. */
  mark(position: Vec3, components: object, pitch = 0): void {
    const matrix = mat4.rotateX(mat4.translate(this.matrix, position), pitch);
    this.marks.push({ matrix, components });
  }

  /** A flat polygon, anticlockwise from outside. Textures lie level on it unless `uvs` are given. */
  face(corners: Vec3[], uvs?: number[][]): void {
    const [a, b, c] = corners;
    const normal = vec3.normalize(vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a)));
    const isLevel = Math.abs(normal[1]) > 0.9;
    const right = isLevel ? [1, 0, 0] : vec3.normalize(vec3.cross([0, 1, 0], normal));
    const down = isLevel ? [0, 0, 1] : vec3.cross(right, normal);
    const vertices = corners.map((corner, index) => {
      const uv = uvs?.[index] ?? [right, down].map((axis) => vec3.dot(corner, axis) / REPEAT);
      return this.vertex(corner, normal, uv);
    });
    for (let next = 2; next < vertices.length; next++) {
      this.part.indices.push(vertices[0], vertices[next - 1], vertices[next]);
    }
  }

  /** A solid between two polygons with as many corners. `front` is anticlockwise from outside. */
  solid(front: Vec3[], back: Vec3[]): void {
    this.face(front);
    this.face(back.toReversed());
    for (const index of front.keys()) {
      const next = (index + 1) % front.length;
      this.face([front[index], back[index], back[next], front[next]]);
    }
  }

  /** An outline in X and Y, anticlockwise, drawn out from `far` to `near` along Z. */
  prism(outline: number[][], far: number, near: number): void {
    const at = (z: number): Vec3[] => outline.map(([x, y]) => [x, y, z]);
    this.solid(at(Math.max(far, near)), at(Math.min(far, near)));
  }

  /** Between two opposite corners. */
  box([x0, y0, z0]: Vec3, [x1, y1, z1]: Vec3): void {
    const [left, right] = [Math.min(x0, x1), Math.max(x0, x1)];
    const [low, high] = [Math.min(y0, y1), Math.max(y0, y1)];
    this.prism(
      [
        [left, low],
        [right, low],
        [right, high],
        [left, high],
      ],
      z0,
      z1,
    );
  }

  /** A rectangle at depth `z` that faces +Z. */
  panel(left: number, low: number, right: number, high: number, z: number): void {
    this.face([
      [left, low, z],
      [right, low, z],
      [right, high, z],
      [left, high, z],
    ]);
  }

  rod(from: Vec3, to: Vec3, radius: number, sides = 5): void {
    this.loft(
      [
        { at: from, radius },
        { at: to, radius },
      ],
      sides,
    );
  }

  /** Round about Y: a list of radius and height. */
  lathe([x, y, z]: Vec3, profile: number[][], sides = 10): void {
    const rings = profile.map(([radius, height]): Ring => ({ at: [x, y + height, z], radius }));
    this.loft(rings, sides, [0, 1, 0]);
  }

  /** An egg between two poles. */
  blob(from: Vec3, to: Vec3, radius: number, depth = radius, sides = 10): void {
    const count = Math.ceil(sides * 0.7);
    const rings = Array.from({ length: count + 1 }, (_, ring): Ring => {
      const angle = (ring / count) * Math.PI;
      const at = [...vec3.lerp(from, to, (1 - Math.cos(angle)) / 2)] as Vec3;
      return { at, radius: radius * Math.sin(angle), depth: depth * Math.sin(angle) };
    });
    this.loft(rings, sides);
  }

  /** A smooth skin over rings, which lie across `axis`: by default, from the first to the last. */
  loft(rings: Ring[], sides = 10, axis?: Vec3): void {
    const along = vec3.normalize(axis ?? vec3.subtract(rings[rings.length - 1].at, rings[0].at));
    const front = vec3.normalize(
      vec3.cross(Math.abs(along[0]) > 0.95 ? [0, 1, 0] : [1, 0, 0], along),
    );
    const right = vec3.cross(along, front);
    const pointOf = (index: number, side: number): Float32Array => {
      const { at, radius, depth = radius } = rings[Math.max(0, Math.min(index, rings.length - 1))];
      const angle = (side / sides) * Math.PI * 2;
      const point = vec3.addScaled(at, front, Math.cos(angle) * Math.max(depth, 1e-3));
      return vec3.addScaled(point, right, Math.sin(angle) * Math.max(radius, 1e-3));
    };
    const repeats = Math.max(1, Math.round((rings[0].radius * Math.PI * 2) / REPEAT));
    let travelled = 0;
    for (const [index, { color, binding }] of rings.entries()) {
      if (color) this.color = linear(color);
      this.binding = binding ?? this.binding;
      travelled += vec3.distance(pointOf(index, 0), pointOf(index - 1, 0));
      for (let side = 0; side <= sides; side++) {
        const around = vec3.subtract(pointOf(index, side + 0.5), pointOf(index, side - 0.5));
        const onward = vec3.subtract(pointOf(index + 1, side), pointOf(index - 1, side));
        const normal = vec3.cross(vec3.normalize(around), vec3.normalize(onward));
        const uv = [(side / sides) * repeats, -travelled / REPEAT];
        const vertex = this.vertex(pointOf(index, side), vec3.normalize(normal), uv);
        const below = vertex - sides - 1;
        if (index > 0 && side > 0)
          this.part.indices.push(below - 1, below, vertex, below - 1, vertex, vertex - 1);
      }
    }
  }

  private get part(): Part {
    const part = this.parts.get(this.finish) ?? {
      positions: [],
      normals: [],
      uvs: [],
      colors: [],
      joints: [],
      weights: [],
      indices: [],
    };
    this.parts.set(this.finish, part);
    return part;
  }

  private vertex(position: Vec3 | Float32Array, normal: Float32Array, uv: number[]): number {
    const { part, binding } = this;
    part.positions.push(...vec3.transformMat4(position, this.matrix));
    part.normals.push(...vec3.transformMat4Upper3x3(normal, this.matrix));
    part.uvs.push(...uv);
    part.colors.push(...this.color, 1);
    if (binding) {
      part.joints.push(binding[0], binding[2] > 0 ? binding[1] : 0, 0, 0);
      part.weights.push(1 - binding[2], binding[2], 0, 0);
    }
    return part.positions.length / 3 - 1;
  }
}
