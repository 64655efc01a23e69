// What is walked on: streets, quays, steps, bridges and the river's bed.
import type { Vec3 } from "minamo";
import { Builder } from "./builder.ts";
import { BRIDGES, JETTY, QUAY_STEPS, RIVER, TERRACE, TOWN } from "./plan.ts";

const { halfWidth: BANK, bed: BED } = RIVER;
const MASONRY = "#a8a39b";
const PALE = "#c4beb2";

/** Masonry between two curves over x, drawn out along Z. */
export function addSpan(
  builder: Builder,
  xs: number[],
  [under, over]: ((x: number) => number)[],
  [far, near]: number[],
): void {
  for (const [index, right] of xs.slice(1).entries()) {
    const left = xs[index];
    builder.prism(
      [
        [left, under(left)],
        [right, under(right)],
        [right, over(right)],
        [left, over(left)],
      ],
      far,
      near,
    );
  }
}

/** Points along an arch of that half width, closer together where it is steep. */
export const archPoints = (half: number, count = 16): number[] =>
  Array.from({ length: count + 1 }, (_, index) => -half * Math.cos((index / count) * Math.PI));

export const archOf =
  (half: number, spring: number, rise: number) =>
  (x: number): number =>
    spring + rise * Math.sqrt(Math.max(0, 1 - (x / half) ** 2));

function addBridge(builder: Builder): void {
  const [reach, half, arch] = [9.5, 2.2, 5.4];
  const deck = (x: number): number => 1.45 * (1 - (x / reach) ** 2);
  const under = archOf(arch, BED, 2.5);
  const xs = [-reach, -8, -6.7, ...archPoints(arch), 6.7, 8, reach];
  addSpan(builder.paint("stone", MASONRY), xs, [under, (x) => deck(x) - 0.03], [-half, half]);
  addSpan(builder.paint("cobbles", "#9c9892"), xs, [(x) => deck(x) - 0.03, deck], [-half, half]);
  for (const side of [-1, 1]) {
    const inner = xs.slice(1, -1);
    const rail = (x: number): number => deck(x) + 0.62;
    addSpan(
      builder.paint("stone", MASONRY),
      inner,
      [deck, rail],
      [side * (half - 0.3), side * half],
    );
    builder.paint("stone", PALE);
    addSpan(
      builder,
      inner,
      [rail, (x) => rail(x) + 0.13],
      [side * (half - 0.38), side * (half + 0.08)],
    );
    addSpan(
      builder,
      archPoints(arch),
      [under, (x) => under(x * 0.97) + 0.3],
      [side * half, side * (half + 0.07)],
    );
    for (const x of [-8, 8])
      builder.box([x - 0.3, 0, side * (half - 0.45)], [x + 0.3, 1.55, side * (half + 0.15)]);
  }
  builder.mark([0, 0.35, 0], {
    CapsuleLight: { color: "#ff9a50", intensity: 3, range: 5, length: 5 },
  });
}

/** Down from the origin towards +Z. */
function addFlight(builder: Builder, half: number, fall: number, tread = 0.36): void {
  const count = Math.round(fall / 0.2);
  for (let step = 0; step < count; step++) {
    builder.box(
      [-half, -fall - 0.1, step * tread],
      [half, (-fall * step) / count, (step + 1) * tread],
    );
  }
}

function addJetty(builder: Builder): void {
  const { z, height } = JETTY;
  builder.paint("timber", "#8a6d4f").box([-BANK, height - 0.12, z - 3], [-2.6, height, z + 3]);
  builder.box([-BANK, height, z - 1.5], [-BANK + 0.5, height / 2, z + 1.5]);
  builder.within([-3.4, height, z + 3], 0, () => addFlight(builder, 0.7, height - BED));
  builder.paint("timber", "#54402e");
  for (const along of [-2.9, 0, 2.9])
    builder.lathe(
      [-2.7, BED, z + along],
      [
        [0.11, 0],
        [0.11, 1.5],
        [0, 1.52],
      ],
      6,
    );
}

function addTerrace(builder: Builder): void {
  const { left, right, north, south, height } = TERRACE;
  builder.paint("stone", MASONRY).box([left, 0, north], [right, height - 0.02, south]);
  builder.paint("cobbles", "#a39d92").box([left, height - 0.02, north], [right, height, south]);
  builder
    .paint("stone", PALE)
    .within([23, height, south], 0, () => addFlight(builder, 2.5, height, 0.42));
  builder.box([left, height, south - 0.35], [20.5, height + 0.7, south]);
  for (const x of [left, right - 0.35])
    builder.box([x, height, north], [x + 0.35, height + 0.7, south]);
}

export function buildGround(): Builder {
  const builder = new Builder();
  const [far, long] = [TOWN.halfWidth + 3, TOWN.halfLength + 3];
  // In slabs, as one huge triangle makes for a poor collider and poor shadows.
  for (let z = -long; z < long; z += long / 4) {
    const slab = (left: number, right: number, y: number): Vec3[] => [
      [left, y, z],
      [left, y, z + long / 4],
      [right, y, z + long / 4],
      [right, y, z],
    ];
    builder.paint("plaster", "#4d4a38").face(slab(-BANK, BANK, BED));
    builder.paint("cobbles", "#9c9892");
    for (const [from, to] of [
      [BANK + 0.6, 24],
      [24, far],
    ]) {
      builder.face(slab(from, to, 0));
      builder.face(slab(-to, -from, 0));
    }
    for (const side of [-1, 1]) {
      builder
        .paint("stone", "#8d8c86")
        .box([side * BANK, BED - 0.1, z], [side * (BANK + 0.6), -0.2, z + long / 4]);
      builder
        .paint("stone", PALE)
        .box([side * (BANK - 0.08), -0.2, z], [side * (BANK + 0.6), 0, z + long / 4]);
    }
  }
  for (const z of BRIDGES) builder.within([0, 0, z], 0, () => addBridge(builder));
  builder.paint("stone", PALE);
  for (const [side, z] of QUAY_STEPS) {
    builder.box([side * (BANK - 0.08), BED, z - 1.4], [side * (BANK - 1.6), 0, z]);
    builder.within([side * (BANK - 0.84), 0, z], 0, () => addFlight(builder, 0.76, -BED));
  }
  addJetty(builder);
  addTerrace(builder);
  return builder;
}
