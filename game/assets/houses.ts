// A house faces +Z, with a stone ground floor under jettied, half-timbered ones.
import { Random } from "minamo";
import { Builder } from "./builder.ts";

export const HOUSE = { width: 6, depth: 7, jetty: 0.25 };
const STOREY = 2.7;
const FRAME = "#4a3426";
const LIT = ["#ffb24d", "#ffc66e", "#ff9c3d"];

export interface HouseStyle {
  floors: number;
  plaster: string;
  roof: string;
  shutters: string;
  /** Its gable, rather than its eaves, faces the street. */
  isGabled: boolean;
}

export const HOUSE_STYLES: HouseStyle[] = [
  { floors: 2, plaster: "#e8dcc0", roof: "#a8573c", shutters: "#3f6a66", isGabled: true },
  { floors: 3, plaster: "#d9b38a", roof: "#5d6678", shutters: "#7a3b30", isGabled: true },
  { floors: 2, plaster: "#c9cfc4", roof: "#8c4a38", shutters: "#3d4f78", isGabled: false },
  { floors: 3, plaster: "#e6cfc0", roof: "#6b5a58", shutters: "#4d6a3c", isGabled: false },
  { floors: 2, plaster: "#cf9a7c", roof: "#4f5d6b", shutters: "#c2a35a", isGabled: true },
];

export const eavesOf = ({ floors }: HouseStyle): number => floors * STOREY + 0.2;

/** On a wall at z = 0. */
export function addWindow(
  builder: Builder,
  x: number,
  sill: number,
  light?: string,
  shutters?: string,
): void {
  const [half, top] = [0.38, sill + 1.1];
  builder
    .paint("timber", FRAME)
    .box([x - half - 0.09, sill - 0.1, 0], [x + half + 0.09, top + 0.09, 0.08]);
  builder.paint(light ? "glow" : "shell", light ?? "#10141f");
  for (const left of [x - half, x + 0.03]) {
    for (const low of [sill, sill + 0.58])
      builder.panel(left, low, left + half - 0.03, low + 0.52, 0.09);
  }
  if (!shutters) return;
  builder.paint("timber", shutters);
  for (const left of [x - half - 0.47, x + half + 0.11])
    builder.panel(left, sill - 0.03, left + 0.36, top + 0.03, 0.07);
}

function addFraming(builder: Builder, half: number, floor: number): void {
  builder.paint("timber", FRAME).box([-half, floor - 0.1, 0], [half, floor + 0.14, 0.07]);
  builder.panel(-half, floor + 0.7, half, floor + 0.82, 0.02);
  for (const x of [-half + 0.1, 0, half - 0.1])
    builder.panel(x - 0.1, floor, x + 0.1, floor + STOREY, 0.03);
  for (const side of [-1, 1]) {
    const [foot, head] = [side * 0.9, side * 0.1];
    const [low, high] = [floor + 0.1, floor + 0.75];
    builder.face([
      [foot - 0.1, low, 0.025],
      [foot + 0.1, low, 0.025],
      [head + 0.1, high, 0.025],
      [head - 0.1, high, 0.025],
    ]);
  }
}

function addEntrance(builder: Builder, { shutters, roof }: HouseStyle): void {
  builder.paint("stone", "#b9b2a4").box([-2.2, 0, 0], [-0.7, 2.35, 0.08]);
  builder.paint("timber", shutters).panel(-2, 0.05, -0.9, 2.15, 0.09);
  builder.paint("roof", roof);
  builder.within([-1.45, 0, 0], -Math.PI / 2, () =>
    builder.prism(
      [
        [0, 2.62],
        [0.8, 2.3],
        [0.8, 2.38],
        [0, 2.72],
      ],
      -1,
      1,
    ),
  );
  addWindow(builder, 1.3, 1, LIT[0], shutters);
  const spill = { color: "#ffb060", intensity: 14, range: 7, angle: 1, softness: 0.9, length: 0.9 };
  builder.within([1.3, 1.9, 0.25], Math.PI, () =>
    builder.mark([0, 0, 0], { WedgeLight: spill }, -0.7),
  );
}

/** Its ridge runs along Z. */
export function addRoof(
  builder: Builder,
  style: HouseStyle,
  half: number,
  length: number,
  eaves: number,
): void {
  const ridge = eaves + half * 0.95;
  builder.paint("plaster", style.plaster).prism(
    [
      [-half, eaves],
      [half, eaves],
      [0, ridge],
    ],
    -length,
    length,
  );
  for (const yaw of [0, Math.PI]) {
    builder.within([0, 0, 0], yaw, () => {
      const [edge, low] = [half + 0.45, eaves - 0.42];
      const slab = (from: number, to: number): number[][] => [
        [0, ridge + from],
        [edge, low + from],
        [edge, low + to],
        [0, ridge + to],
      ];
      builder.paint("roof", style.roof).prism(slab(0.05, 0.22), -length - 0.45, length + 0.45);
      builder.paint("timber", FRAME);
      for (const end of [-1, 1])
        builder.prism(slab(-0.15, 0.05), end * (length + 0.3), end * (length + 0.42));
    });
  }
  builder
    .paint("plain", "#4b4340")
    .rod([0, ridge + 0.2, -length - 0.5], [0, ridge + 0.2, length + 0.5], 0.12);
}

export function buildHouse(style: HouseStyle, seed: number): Builder {
  const random = new Random(seed);
  const builder = new Builder();
  const [half, deep, eaves] = [HOUSE.width / 2, HOUSE.depth / 2, eavesOf(style)];
  const light = (chance: number): string | undefined =>
    random.next() < chance ? random.pick(LIT) : undefined;
  builder
    .paint("stone", "#a39d94")
    .box([-half, -0.2, -deep], [half, STOREY + 0.2, deep - HOUSE.jetty]);
  builder.paint("plaster", style.plaster).box([-half, STOREY + 0.1, -deep], [half, eaves, deep]);
  builder.within([0, 0, deep - HOUSE.jetty], 0, () => addEntrance(builder, style));

  for (const wall of [0, 1, 2, 3]) {
    const [out, reach] = wall % 2 ? [half, deep] : [deep, half];
    builder.within([0, 0, 0], (wall * Math.PI) / 2, () =>
      builder.within([0, 0, out], 0, () => {
        for (let floor = 1; floor < style.floors; floor++) {
          const level = floor * STOREY + 0.2;
          addFraming(builder, reach, level);
          for (const x of [-reach / 2, reach / 2]) {
            addWindow(
              builder,
              x,
              level + 0.95,
              light(wall ? 0.4 : 0.7),
              wall ? undefined : style.shutters,
            );
          }
        }
        if (wall % 2 === Number(style.isGabled)) return;
        builder.paint("timber", FRAME).box([-reach, eaves - 0.1, 0], [reach, eaves + 0.14, 0.07]);
        addWindow(builder, 0, eaves + 0.55, light(0.6));
      }),
    );
  }
  if (style.isGabled) addRoof(builder, style, half, deep, eaves);
  else builder.within([0, 0, 0], Math.PI / 2, () => addRoof(builder, style, deep, half, eaves));
  builder.paint("stone", "#8f8078").box([1.1, eaves, -1.9], [1.9, eaves + 3.7, -1.1]);
  builder.box([1, eaves + 3.7, -2], [2, eaves + 3.9, -1]);
  return builder;
}
