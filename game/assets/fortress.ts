// The walls with their gates, the bell tower, and the hills beyond.
import type { Vec3 } from "minamo";
import { Builder } from "./builder.ts";
import { addSpan, archOf, archPoints } from "./ground.ts";
import { addWindow } from "./houses.ts";
import { RIVER, TOWN } from "./plan.ts";

export const WALL = { height: 7, thickness: 2.4 };
export const TOWER = { half: 3, height: 17 };
export const TURRET_RADIUS = 2.8;
const STONE = "#97938c";
const SLATE = "#56607a";

/** Along X, from z = 0 back to its thickness. */
function addBattlements(builder: Builder, from: number, to: number, height = WALL.height): void {
  builder.box([from, height - 0.5, -WALL.thickness - 0.25], [to, height, 0.25]);
  for (let x = from + 0.3; x < to - 1; x += 2)
    builder.box([x, height, -0.35], [x + 1.15, height + 0.9, 0.25]);
}

function addTurret(builder: Builder, x: number, height: number): void {
  const radius = TURRET_RADIUS;
  const centre: Vec3 = [x, 0, -1];
  const flare = [
    [radius, height - 2.4],
    [radius + 0.45, height - 1.9],
    [radius + 0.45, height - 1.8],
    [radius + 0.45, height],
  ];
  builder.paint("stone", STONE).lathe(centre, [[radius, -2], [radius, height - 2.5], ...flare], 16);
  builder.paint("roof", SLATE).lathe(
    centre,
    [
      [radius + 1, height - 0.1],
      [radius * 0.55, height + 2.2],
      [0, height + 6],
    ],
    16,
  );
  builder
    .paint("glow", "#ffb24d")
    .panel(x - 0.22, height - 1.5, x + 0.22, height - 0.5, radius - 0.52);
}

/** A wall that faces +Z, with a barred arch of half width `arch` in its middle. */
function addWall(builder: Builder, half: number, arch: number, floor: number): void {
  const under = archOf(arch, 1.8, arch * 0.62);
  const top = WALL.height + 1.5;
  builder.paint("stone", STONE);
  for (const [from, to] of [
    [-half, -arch],
    [arch, half],
  ]) {
    builder.box([from, -2, -WALL.thickness], [to, WALL.height, 0]);
    addBattlements(builder, from, to);
  }
  addSpan(builder, archPoints(arch), [under, () => top], [-WALL.thickness, 0]);
  addBattlements(builder, -arch, arch, top);
  builder.paint("plain", "#22242a");
  for (let x = -arch + 0.3; x < arch; x += 0.6)
    builder.rod([x, floor, -0.3], [x, under(x), -0.3], 0.05, 4);
  for (const y of [0.6, 1.9]) builder.rod([-arch, y, -0.3], [arch, y, -0.3], 0.06, 4);
  for (const side of [-1, 1]) addTurret(builder, side * (arch + TURRET_RADIUS), 11.5);
  const beam = {
    color: "#8fb0ff",
    intensity: 1.6,
    size: [arch * 2, 7, 12],
    innerSize: [arch * 1.4, 5, 2],
  };
  builder.within([0, 1.5, 1], Math.PI, () => builder.mark([0, 0, 0], { BoxLight: beam }, -0.45));
}

export const GATES = [
  { yaw: 0, distance: TOWN.halfLength, half: TOWN.halfWidth, arch: RIVER.halfWidth },
  { yaw: Math.PI, distance: TOWN.halfLength, half: TOWN.halfWidth, arch: RIVER.halfWidth },
  { yaw: Math.PI / 2, distance: TOWN.halfWidth, half: TOWN.halfLength, arch: 2.4 },
  { yaw: -Math.PI / 2, distance: TOWN.halfWidth, half: TOWN.halfLength, arch: 2.4 },
];

function addHills(builder: Builder): void {
  const STEPS = 96;
  const point = (step: number, distance: number, share: number): Vec3 => {
    const angle = (step / STEPS) * Math.PI * 2;
    const ridge =
      26 + 9 * Math.sin(angle * 5 + 1) + 5 * Math.sin(angle * 11) + 2 * Math.sin(angle * 23);
    // The river's valley lies open to the north and the south.
    const height = ridge * share * (0.25 + 0.75 * Math.abs(Math.sin(angle)) ** 0.7) - 1.7;
    return [Math.sin(angle) * distance, height, Math.cos(angle) * distance];
  };
  builder.paint("plaster", "#1c2a26");
  for (let step = 0; step < STEPS; step++) {
    for (const [near, far, low, high] of [
      [40, 120, 0, 0],
      [120, 170, 0, 0.7],
      [170, 220, 0.7, 1.3],
    ]) {
      builder.face([
        point(step, near, low),
        point(step, far, high),
        point(step + 1, far, high),
        point(step + 1, near, low),
      ]);
    }
  }
}

export function buildWalls(): Builder {
  const builder = new Builder();
  for (const { yaw, distance, half, arch } of GATES) {
    builder.within([0, 0, 0], yaw, () =>
      builder.within([0, 0, -distance], 0, () => {
        addWall(builder, half, arch, RIVER.bed);
        addTurret(builder, half + 1, 10);
      }),
    );
  }
  addHills(builder);
  return builder;
}

export function buildTower(): Builder {
  const builder = new Builder();
  const { half, height } = TOWER;
  builder.paint("stone", "#b0a99c").box([-half, 0, -half], [half, height, half]);
  for (const y of [5, 11, height, height + 4])
    builder.box([-half - 0.25, y - 0.4, -half - 0.25], [half + 0.25, y, half + 0.25]);
  for (const wall of [0, 1, 2, 3]) {
    builder.within([0, 0, 0], (wall * Math.PI) / 2, () => {
      builder.paint("stone", "#b0a99c").box([half - 1, height, half - 1], [half, height + 4, half]);
      addSpan(
        builder,
        archPoints(half - 1, 8),
        [archOf(half - 1, height + 2, 1.4), () => height + 3.7],
        [half - 0.6, half],
      );
      builder.within([0, 0, half], 0, () => {
        addWindow(builder, 0, 7, "#ffb24d");
        const dial = Array.from(
          { length: 20 },
          (_, at): Vec3 => [
            Math.cos(at * 0.1 * Math.PI) * 1.3,
            13.8 + Math.sin(at * 0.1 * Math.PI) * 1.3,
            0.05,
          ],
        );
        builder.paint("glow", "#b9a878").face(dial);
        builder.paint("plain", "#15151a").panel(-0.06, 13.7, 0.06, 14.9, 0.08);
        builder.panel(-0.7, 13.74, 0.1, 13.88, 0.08);
      });
      const eaves = half + 0.9;
      builder.paint("roof", SLATE).face([
        [-eaves, height + 4, eaves],
        [eaves, height + 4, eaves],
        [0, height + 11, 0],
      ]);
    });
  }
  builder.paint("timber", "#5a3d28").panel(-0.8, 0, 0.8, 2.6, half + 0.02);
  builder.paint("shell", "#b58a3c").lathe(
    [0, height + 1.3, 0],
    [
      [0.95, 0],
      [0.7, 0.4],
      [0.55, 1.2],
      [0, 1.6],
    ],
  );
  builder.mark([0, height + 0.7, 0], { PointLight: { color: "#ffb060", intensity: 50, range: 8 } });
  const beacon = { color: "#ffe0b0", intensity: 420, range: 36, angle: 0.3, softness: 0.7 };
  builder.within([0, height + 0.5, half + 0.6], Math.PI + 0.35, () =>
    builder.mark([0, 0, 0], { SpotLight: beacon }, -1.15),
  );
  return builder;
}
