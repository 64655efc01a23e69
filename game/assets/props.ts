import { Random, type Vec3, vec3 } from "minamo";
import { Builder } from "./builder.ts";

const IRON = "#24262c";
const PAPERS = ["#e88420", "#ffb347", "#b8400c", "#ffc978"];
export const LAMP_HEIGHT = 2.75;

function addPaperLantern(builder: Builder, [x, y, z]: Vec3, color: string, size = 1): void {
  const scaled = (profile: number[][]): number[][] =>
    profile.map((pair) => pair.map((part) => part * size));
  const belly = [
    [0.09, -0.2],
    [0.17, -0.11],
    [0.19, 0],
    [0.17, 0.11],
    [0.09, 0.2],
  ];
  builder.paint("glow", color).lathe([x, y, z], scaled(belly), 8);
  builder.paint("plain", IRON).lathe(
    [x, y, z],
    scaled([
      [0.1, 0.19],
      [0.1, 0.24],
      [0, 0.25],
    ]),
    6,
  );
}

/** Without its flame. */
export function lampPost(): Builder {
  const builder = new Builder();
  const top = LAMP_HEIGHT;
  builder.paint("plain", IRON).lathe(
    [0, 0, 0],
    [
      [0.2, 0],
      [0.18, 0.35],
      [0.07, 0.6],
      [0.05, top - 0.45],
      [0.19, top - 0.27],
      [0, top - 0.26],
    ],
    8,
  );
  builder.lathe(
    [0, top + 0.25, 0],
    [
      [0, -0.01],
      [0.36, 0],
      [0.1, 0.2],
      [0.03, 0.3],
      [0, 0.45],
    ],
    8,
  );
  for (const corner of [0, 1, 2, 3]) {
    builder.within([0, top, 0], (corner + 0.5) * (Math.PI / 2), () =>
      builder.rod([0.17, -0.27, 0], [0.27, 0.25, 0], 0.018, 4),
    );
  }
  return builder;
}

/** A rope of paper lanterns across the river, between two poles. */
export function festoon(): Builder {
  const builder = new Builder();
  const [reach, count] = [6.35, 12];
  const along = (index: number): Vec3 => {
    const x = reach * ((2 * index) / count - 1);
    return [x, 3.7 + 1.3 * (x / reach) ** 2, 0];
  };
  for (const side of [-1, 1])
    builder.paint("plain", "#3a2a1e").rod([side * reach, 0, 0], [side * reach, 5.2, 0], 0.07);
  for (let index = 1; index <= count; index++) {
    builder.paint("plain", IRON).rod(along(index - 1), along(index), 0.012, 3);
    if (index === count) break;
    const place = along(index).with(1, along(index)[1] - 0.25) as Vec3;
    const color = PAPERS[index % PAPERS.length];
    addPaperLantern(builder, place, color);
    builder.mark(place, { PointLight: { color, intensity: 3.4, range: 7 } });
  }
  return builder;
}

export function floatingLantern(): Builder {
  const builder = new Builder();
  builder.paint("plain", "#2e2118").box([-0.17, -0.03, -0.17], [0.17, 0.04, 0.17]);
  builder.paint("glow").loft(
    [
      { at: [0, 0.04, 0], radius: 0.15, color: "#ffd27a" },
      { at: [0, 0.2, 0], radius: 0.17, color: "#ffb040" },
      { at: [0, 0.34, 0], radius: 0.17, color: "#c8701c" },
      { at: [0, 0.3, 0], radius: 0, color: "#ffd27a" },
    ],
    4,
  );
  return builder;
}

export function handLantern(): Builder {
  const builder = new Builder();
  addPaperLantern(builder, [0, -0.26, 0], "#ffc06a", 0.55);
  builder.rod([0, -0.14, 0], [0, 0, 0], 0.006, 3);
  return builder;
}

function addPot(builder: Builder, place: Vec3): void {
  builder.paint("shell", "#b0552a").lathe(
    place,
    [
      [0, -0.14],
      [0.11, -0.11],
      [0.15, 0],
      [0.1, 0.1],
      [0.05, 0.13],
      [0.07, 0.18],
    ],
    8,
  );
  builder.paint("glow", "#ff9030").lathe(
    place,
    [
      [0.04, 0.15],
      [0.035, 0.22],
      [0, 0.3],
    ],
    4,
  );
}

export function pot(): Builder {
  const builder = new Builder();
  addPot(builder, [0, 0, 0]);
  return builder;
}

export function potPair(): Builder {
  const builder = new Builder();
  for (const x of [-0.2, 0.2]) addPot(builder, [x, 0.14, 0]);
  return builder;
}

function addCrate(builder: Builder, size: number): void {
  const half = size / 2;
  builder.paint("timber", "#a8845a").box([-half, 0, -half], [half, size, half]);
  builder.paint("timber", "#6d5236");
  for (const y of [0, size - 0.09])
    builder.box([-half - 0.02, y, -half - 0.02], [half + 0.02, y + 0.08, half + 0.02]);
}

export function crate(): Builder {
  const builder = new Builder();
  addCrate(builder, 0.8);
  return builder;
}

export function barrels(): Builder {
  const builder = new Builder();
  for (const x of [-0.4, 0.4]) {
    builder.paint("timber", "#8a6440").lathe(
      [x, 0, 0],
      [
        [0.3, 0],
        [0.38, 0.3],
        [0.38, 0.6],
        [0.3, 0.9],
        [0.29, 0.9],
        [0, 0.88],
      ],
    );
    for (const y of [0.2, 0.66])
      builder.paint("plain", IRON).lathe(
        [x, y, 0],
        [
          [0.372, 0],
          [0.372, 0.05],
        ],
      );
  }
  return builder;
}

export function stall(): Builder {
  const builder = new Builder();
  const random = new Random(3);
  builder.paint("timber", "#8a6a48").box([-1.4, 0, -0.6], [1.4, 0.9, 0.6]);
  for (const x of [-1.35, 1.35]) {
    for (const z of [-0.55, 0.55]) builder.rod([x, 0.9, z], [x, 2.4 - z * 0.35, z], 0.04);
  }
  builder.within([0, 0, 0], -Math.PI / 2, () => {
    for (let stripe = 0; stripe < 8; stripe++) {
      const outline = [
        [-0.9, 2.7],
        [1.1, 2],
        [1.1, 2.04],
        [-0.9, 2.74],
      ];
      builder
        .paint("plain", stripe % 2 ? "#e8dcc4" : "#a8362c")
        .prism(outline, stripe * 0.4 - 1.6, stripe * 0.4 - 1.2);
    }
  });
  for (let fruit = 0; fruit < 24; fruit++) {
    const [x, z] = [random.range(-1.2, 1.2), random.range(-0.3, 0.45)];
    builder
      .paint("shell", x < 0 ? "#e08a1e" : "#7fa33a")
      .blob([x, 0.9, z], [x, 1.08, z], 0.1, 0.1, 5);
  }
  addPaperLantern(builder, [1, 1.8, 0.85], PAPERS[2]);
  builder.mark([1, 1.8, 0.85], { PointLight: { color: PAPERS[0], intensity: 9, range: 7 } });
  return builder;
}

/** It points along Z, and floats at y = 0. */
export function boat(): Builder {
  const builder = new Builder();
  const rib = (share: number): Vec3[] => {
    const [half, z] = [0.08 + 1.1 * Math.cos((share * Math.PI) / 2) ** 0.7, share * 3.9];
    const sheer = 0.5 + 0.6 * Math.abs(share) ** 3;
    return [
      [-half, sheer, z],
      [-half * 0.7, -0.2, z],
      [half * 0.7, -0.2, z],
      [half, sheer, z],
      [half * 0.85, sheer, z],
      [half * 0.7, 0.2, z],
      [-half * 0.7, 0.2, z],
      [-half * 0.85, sheer, z],
    ];
  };
  for (let section = -6; section < 6; section++) {
    const [front, back] = [rib((section + 1) / 6.01), rib(section / 6.01)];
    for (const index of front.keys()) {
      const next = (index + 1) % front.length;
      builder
        .paint("timber", index % 4 === 3 ? "#b0402c" : "#8a6642")
        .face([front[index], back[index], back[next], front[next]]);
    }
  }
  builder.paint("timber", "#c4a56a");
  const hood = (angle: number, radius: number): number[] => [
    Math.cos(angle) * radius,
    0.55 + Math.sin(angle) * radius * 1.15,
  ];
  for (let slat = 0; slat < 8; slat++) {
    const [from, to] = [slat, slat + 1].map((index) => (index * Math.PI) / 8);
    builder.prism([hood(from, 0.93), hood(from, 1), hood(to, 1), hood(to, 0.93)], 1, 2.5);
  }
  builder.paint("plain", "#3a2a1e").rod([0, 0.3, -3], [0, 2.9, -3.5], 0.04);
  addPaperLantern(builder, [0, 2.45, -3.55], "#ffd890", 1.5);
  builder.mark([0, 2.45, -3.55], { PointLight: { color: "#ffc880", intensity: 14, range: 10 } });
  return builder;
}

export function nest(): Builder {
  const builder = new Builder();
  const random = new Random(5);
  builder.paint("plaster", "#54402c").lathe(
    [0, 0, 0],
    [
      [1.7, 0],
      [1.2, 0.22],
      [0.85, 0.3],
      [0.6, 0.1],
    ],
    12,
  );
  builder.paint("glow", "#3a0c04").lathe(
    [0, 0, 0],
    [
      [0.65, 0.12],
      [0, 0.05],
    ],
    12,
  );
  for (let stone = 0; stone < 14; stone++) {
    const foot = [
      ...vec3.rotateY([random.range(1.1, 2), -0.04, 0], [0, 0, 0], stone * 2.4),
    ] as Vec3;
    builder.paint("plain", "#6d6a66").blob(foot, [foot[0] + 0.1, 0.25, foot[2]], 0.2, 0.15, 5);
  }
  return builder;
}
