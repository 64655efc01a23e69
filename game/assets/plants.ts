import { Random, type Vec3, vec3 } from "minamo";
import { Builder, type Ring } from "./builder.ts";

const UVS = [
  [0, 1],
  [1, 1],
  [1, 0],
  [0, 0],
];

/** An upright card that hangs from `top`. */
function addCard(
  builder: Builder,
  top: Vec3,
  yaw: number,
  width: number,
  height: number,
  lean = 0,
): void {
  const half = width / 2;
  builder.within(top, yaw, () =>
    builder.face(
      [
        [-half, -height, lean],
        [half, -height, lean],
        [half, 0, 0],
        [-half, 0, 0],
      ],
      UVS,
    ),
  );
}

export function willow(): Builder {
  const builder = new Builder();
  const random = new Random(21);
  const trunk = [
    [0.42, 0],
    [0.28, 0.5],
    [0.24, 1.6],
    [0.22, 2.6],
    [0.2, 3.2],
  ].map(([radius, y]): Ring => ({ at: [0.12 * Math.sin(y * 1.4), y, 0], radius }));
  builder.paint("timber", "#54463a").loft(trunk, 8);
  for (let bough = 0; bough < 9; bough++) {
    const [reach, top] = [random.range(1.6, 3), random.range(5, 6.8)];
    const along = (share: number): Vec3 => {
      const point = [reach * share ** 1.4, 2.8 + (top - 2.8) * Math.sin(share * 1.9), 0];
      return [...vec3.rotateY(point, [0, 0, 0], bough * 2.4)] as Vec3;
    };
    const rings = [0, 0.3, 0.6, 0.8, 1].map(
      (share): Ring => ({ at: along(share), radius: 0.13 - 0.11 * share }),
    );
    builder.paint("timber", "#54463a").loft(rings, 5);
    for (let spray = 0; spray < 16; spray++) {
      const offset = [random.range(-0.6, 0.6), random.range(0, 0.5), random.range(-0.6, 0.6)];
      const from = [...vec3.add(along(random.range(0.45, 1)), offset)] as Vec3;
      builder.paint("leaves", random.pick(["#6f9a48", "#8aae52", "#5c8a46"]));
      addCard(
        builder,
        from,
        Math.atan2(from[0], from[2]) + random.range(-0.8, 0.8),
        0.85,
        random.range(1.6, 3),
        0.45,
      );
    }
  }
  return builder;
}

export function reeds(): Builder {
  const builder = new Builder();
  const random = new Random(8);
  for (let card = 0; card < 12; card++) {
    const height = random.range(1.6, 2.4);
    builder.paint("reeds", random.pick(["#8fa055", "#a3a862", "#74904a"]));
    addCard(
      builder,
      [random.range(-0.4, 0.4), height, random.range(-1.3, 1.3)],
      random.range(0, 3.1),
      1.3,
      height,
    );
  }
  return builder;
}
