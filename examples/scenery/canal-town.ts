// The set for the water example: quays, houses, bridges and lanterns along a canal that runs down Z.
import {
  type ComponentValue,
  Material,
  Mesh,
  MeshRenderer,
  PointLight,
  planeMesh,
  Random,
  Shadows,
  sphereMesh,
  Transform,
  type World,
} from "minamo";
import { FaceList, masonry } from "./surfaces.ts";

const HALF_WIDTH = 4.5;
const QUAY_HEIGHT = 0.9;
const FRONT = 7;
const [NEAR, FAR] = [16, -84];

type Layers = Record<"stone" | "plaster" | "ochre" | "roof" | "timber" | "lit" | "dark", FaceList>;

/** Deep in the channel, with a shoal for the wader. */
export function canalBed(): Mesh {
  const { positions, indices } = planeMesh({
    width: HALF_WIDTH * 2,
    depth: NEAR - FAR,
    segments: 48,
  });
  for (let at = 0; at < positions.length; at += 3) {
    positions[at + 2] += (NEAR + FAR) / 2;
    const fromShoal = Math.hypot(positions[at] - 1.2, positions[at + 2] * 0.6);
    positions[at + 1] = -0.4 - Math.min(Math.max(fromShoal - 1.6, 0) * 0.35, 1.1);
  }
  return new Mesh({ positions, indices, normals: "smooth" });
}

function addWindow(layers: Layers, isLit: boolean, x: number, y: number, z: number): void {
  layers[isLit ? "lit" : "dark"].box([x - 0.03, y, z - 0.36], [x + 0.03, y + 1.1, z + 0.36]);
  for (const shift of [-0.38, 0, 0.38]) {
    layers.timber.box([x - 0.05, y, z + shift - 0.03], [x + 0.05, y + 1.1, z + shift + 0.03]);
  }
  for (const [rise, depth] of [
    [-0.04, 0.14],
    [0.66, 0.05],
    [1.12, 0.08],
  ]) {
    layers.timber.box(
      [x - depth, y + rise - 0.035, z - 0.44],
      [x + depth, y + rise + 0.035, z + 0.44],
    );
  }
}

/** Its gable faces the canal. */
function addHouse(layers: Layers, random: Random, side: number, near: number, far: number): void {
  const floors = random.integer(2, 3);
  const eaves = QUAY_HEIGHT + floors * 2.3;
  const front = side * (FRONT + random.range(0, 0.6));
  const back = front + side * 7;
  const middle = (near + far) / 2;
  const ridge = eaves + (near - far) * 0.5;
  const walls = layers[random.pick(["plaster", "ochre", "stone"] as const)];
  walls.box([front, QUAY_HEIGHT, far], [back, eaves, near]);
  const gable = [
    [front, eaves, near],
    [front, ridge, middle],
    [front, eaves, far],
  ];
  walls.face(...(side > 0 ? gable : gable.reverse()));
  walls.box(
    [front + side * 2, eaves, middle + 0.5],
    [front + side * 2.7, ridge + 0.7, middle + 1.1],
  );

  const [left, right] = [front - side * 0.4, back].sort((a, b) => a - b);
  for (const edge of [near + 0.25, far - 0.25]) {
    const top = [
      [right, ridge + 0.05, middle],
      [left, ridge + 0.05, middle],
    ];
    layers.roof.face([left, eaves - 0.2, edge], [right, eaves - 0.2, edge], ...top);
  }
  for (let floor = 0; floor < floors; floor++) {
    const level = QUAY_HEIGHT + floor * 2.3;
    layers.timber.box([front - 0.06, level + 2.2, far], [front + 0.06, level + 2.34, near]);
    for (const share of [0.27, 0.73]) {
      addWindow(layers, random.next() < 0.55, front, level + 0.75, far + (near - far) * share);
    }
  }
}

function addBridge({ stone }: Layers, z: number): void {
  const steps = 28;
  const slice = (step: number): { x: number; arch: number; deck: number } => {
    const along = (step / steps) * 2 - 1;
    const x = along * (HALF_WIDTH + 1);
    const arch = 2.5 * Math.sqrt(Math.max(0, 1 - (x / (HALF_WIDTH - 0.5)) ** 2)) - 0.2;
    return { x, arch, deck: QUAY_HEIGHT + 0.7 + 1.6 * Math.cos((along * Math.PI) / 2) };
  };
  const [near, far] = [z + 1.3, z - 1.3];
  for (let step = 0; step < steps; step++) {
    const [a, b] = [slice(step), slice(step + 1)];
    stone.face([a.x, a.arch, near], [b.x, b.arch, near], [b.x, b.deck, near], [a.x, a.deck, near]);
    stone.face([b.x, b.arch, far], [a.x, a.arch, far], [a.x, a.deck, far], [b.x, b.deck, far]);
    stone.face([a.x, a.arch, far], [b.x, b.arch, far], [b.x, b.arch, near], [a.x, a.arch, near]);
    stone.face([a.x, a.deck, near], [b.x, b.deck, near], [b.x, b.deck, far], [a.x, a.deck, far]);
  }
}

const globe = sphereMesh({ radius: 0.13, segments: 12 });
const paper = new Material({ unlit: true });

/** A glowing globe and its light. */
export function lantern(color: string, intensity: number, size = 1): ComponentValue[] {
  return [
    Transform({ scale: [size, size * 1.3, size] }),
    MeshRenderer({ mesh: globe, material: paper, tint: color, glow: 9 }),
    PointLight({ color, intensity, range: 3 + intensity }),
  ];
}

function addLights(world: World, { timber }: Layers): void {
  for (let z = 0; z > FAR + 10; z -= 7) {
    for (const side of [-1, 1]) {
      const [x, at] = [side * (HALF_WIDTH + 0.3), z + side * 1.6];
      timber.box([x - 0.05, QUAY_HEIGHT, at - 0.05], [x + 0.05, 3.3, at + 0.05]);
      timber.box([x, 3.16, at - 0.03], [x - side * 0.95, 3.23, at + 0.03]);
      const lamp = world.spawn(
        ...lantern("#ffa04d", 6),
        Transform({ position: [x - side * 0.85, 2.93, at] }),
      );
      if (z === 0) world.add(lamp, Shadows({ softness: 2 }));
    }
  }
  // Strings of small lanterns across the canal.
  for (const z of [-10, -30]) {
    for (let index = -5; index <= 5; index++) {
      const color = index % 2 ? "#ff5a3c" : "#ffc46b";
      world.spawn(
        ...lantern(color, 0.8),
        Transform({ position: [index * 1.15, 4.5 + index * index * 0.035, z] }),
      );
    }
  }
}

export function buildTown(world: World): void {
  const materials: Record<keyof Layers, Material> = {
    stone: masonry("#a39c90", 4, 7, 0.7),
    plaster: masonry("#d8cdb8", 7, 16, 0.9),
    ochre: masonry("#b5694a", 7, 16, 0.9),
    roof: masonry("#6b4640", 9, 9, 0.45),
    timber: new Material({ color: "#33241a" }),
    lit: new Material({ color: "#000000", emissive: "#ffb765", emissiveStrength: 1.3 }),
    dark: new Material({ color: "#0b1018", roughness: 0.1 }),
  };
  materials.roof.set({ doubleSided: true });
  const names = Object.keys(materials) as (keyof Layers)[];
  const layers = Object.fromEntries(names.map((name) => [name, new FaceList()])) as Layers;
  const random = new Random(12);

  for (const side of [-1, 1]) {
    layers.stone.box([side * HALF_WIDTH, -2, FAR], [side * 60, QUAY_HEIGHT - 0.15, NEAR]);
    layers.stone.box(
      [side * (HALF_WIDTH - 0.1), QUAY_HEIGHT - 0.15, FAR],
      [side * 16, QUAY_HEIGHT, NEAR],
    );
    for (let near = NEAR - 4; near > FAR + 5; ) {
      const far = near - random.range(3.6, 5);
      addHouse(layers, random, side, near, far);
      near = far;
    }
  }
  for (const z of [-17, -48]) addBridge(layers, z);
  addLights(world, layers);
  for (const name of names) {
    world.spawn(MeshRenderer({ mesh: layers[name].toMesh(), material: materials[name] }));
  }
}
