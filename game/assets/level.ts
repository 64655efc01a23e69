// Lays the town out in a world, from which the engine writes the scene file.
import {
  AmbientLight,
  Camera,
  type ComponentValue,
  type Entity,
  Fog,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  Name,
  NoShadow,
  Parent,
  ParticleEmitter,
  PointLight,
  planeMesh,
  quatFromEuler,
  Shadows,
  Sky,
  sphereMesh,
  Tags,
  Transform,
  type Vec3,
  vec3,
  Water,
  type World,
} from "minamo";
import { AudioSource } from "minamo/audio";
import { NavMesh } from "minamo/navigation";
import { Collider } from "minamo/physics";
import { Nest } from "../src/ants.ts";
import { CAMERA_EFFECTS } from "../src/cameras.ts";
import { PotStore } from "../src/fire.ts";
import { Lamplighter } from "../src/lamplighter.ts";
import { Lantern } from "../src/lanterns.ts";
import { Drifting } from "../src/river.ts";
import { Villager } from "../src/villagers.ts";
import { GATES, TOWER, TURRET_RADIUS } from "./fortress.ts";
import { eavesOf, HOUSE, HOUSE_STYLES } from "./houses.ts";
import { JETTY, RIVER, TERRACE, TOWN } from "./plan.ts";
import { LAMP_HEIGHT } from "./props.ts";

const QUARTER = Math.PI / 2;
const UPPER = TERRACE.height;

/** The middles of the houses of a row, along Z. Streets and alleys lie between. */
const PLOTS = [-54.5, -48.5, -42.5, -29, -23, -13, -7, 7, 13, 23, 29, 42.5, 48.5, 54.5];
/** How far each row is from the river, and whether it faces that. */
const ROWS = [
  [16.5, true],
  [23.5, false],
  [37.6, true],
] as const;

const isMarket = (x: number, z: number): boolean => x > 0 && x < 30 && z > -16 && z < 0;
const isGarden = (x: number, z: number): boolean => x < -20 && z > 20 && z < 32;
const isTerrace = (x: number, z: number): boolean => x > 0 && x < 30 && z < -40;

const LIT_LAMPS = [
  [-7.4, 45],
  [-7.4, 55],
  [7.4, 41],
  [-7.4, 31],
  [7.4, 4.5],
  [-7.4, -4.5],
];
const DARK_LAMPS = [
  ...[
    [7.4, 24],
    [-7.4, 13],
    [7.4, -14],
    [-7.4, -24],
    [7.4, -31],
    [-7.4, -41],
    [-20, 36],
    [20, 36],
  ],
  ...[
    [-28, 33],
    [-34, 20],
    [-25, 22],
    [-28, 3],
    [-33, -18],
    [-28, -39],
    [-33, -46],
    [-28, -52],
    [-20, -36],
  ],
  ...[
    [14, -4],
    [26, -4],
    [20, -15],
    [33, 18],
    [33, 39],
    [28, 46],
    [33, 52],
    [28, -24],
    [19, -38],
    [26.5, -37],
  ],
];
const VILLAGERS: [name: string, model: string, place: Vec3][] = [
  ["Hana the weaver", "weaver", [-31, 0, 26]],
  ["Goro the baker", "baker", [21, 0, -9]],
  ["Ren the fisher", "fisher", [30.5, 0, 54]],
  ["Old Sumi", "scholar", [-30.5, 0, -54]],
  ["Taro the bell ringer", "ringer", [24, UPPER, -50]],
];
const VIEWPOINTS: [name: string, from: Vec3, to: Vec3][] = [
  ["river", [-1.2, -0.1, 23], [1.6, 3.9, -10]],
  ["quay", [-8.9, 1.25, 52.8], [-3.6, 2.4, 38]],
  ["bridge", [-7.6, 2.2, -1.9], [8, 6.2, -40]],
  ["market", [25, 1.5, -1], [13, 3.2, -16]],
  ["street", [-30, 1.3, 15.5], [-31, 2.2, -10]],
  ["rooftops", [-9, 15, 40], [4, 3, -12]],
];

class Town {
  private readonly root: Entity;

  constructor(private readonly world: World) {
    this.root = world.spawn(Name({ value: "Scenery" }), Transform());
  }

  /** Something that never changes, and so is left out of saves. */
  fix(name: string, position: Vec3, yaw: number, ...components: ComponentValue[]): Entity {
    return this.put(name, position, yaw, Parent({ entity: this.root }), ...components);
  }

  put(name: string, position: Vec3, yaw: number, ...components: ComponentValue[]): Entity {
    const rounded = position.map((part) => Math.round(part * 100) / 100);
    const rotation = quatFromEuler([0, yaw, 0], "xyz");
    return this.world.spawn(
      Name({ value: name }),
      Transform({ position: rounded, rotation }),
      ...components,
    );
  }
}

const model = (name: string): ComponentValue => Model({ src: `models/${name}.glb` });
const block = (...size: Vec3): ComponentValue => Collider({ size, offset: [0, size[1] / 2, 0] });
const post = (radius: number, height: number): ComponentValue =>
  Collider({ shape: "cylinder", radius, height, offset: [0, height / 2, 0] });

function addBuildings(world: World, town: Town): void {
  town.fix("Ground", [0, 0, 0], 0, model("ground"), Collider({ shape: "mesh" }));
  // From 0.9 m under the streets to 4.5 m over them, which leaves out the river and the roofs.
  const ways = { radius: 0.5, height: 1.7, maxSlope: 0.7, cellSize: 0.25, tileSize: 16 };
  town.fix("Ways", [0, 1.8, 0], 0, NavMesh({ ...ways, size: [0, 5.4, 0], src: "town.navmesh" }));
  town.fix("Walls", [0, 0, 0], 0, model("walls"));
  for (const { yaw, distance, half, arch } of GATES) {
    const turned = (...point: Vec3): Vec3 => [...vec3.rotateY(point, [0, 0, 0], yaw)] as Vec3;
    town.fix("Wall", turned(0, -3, -distance - 1.5), yaw, block(half * 2 + 6, 30, 3));
    for (const side of [-1, 1])
      town.fix(
        "Turret",
        turned(side * (arch + TURRET_RADIUS), -2, -distance - 1),
        0,
        post(TURRET_RADIUS, 14),
      );
  }
  town.fix(
    "Bell tower",
    [17, UPPER, -50],
    0,
    model("tower"),
    block(TOWER.half * 2, TOWER.height, TOWER.half * 2),
  );
  let style = 0;
  for (const side of [-1, 1]) {
    for (const [distance, facesRiver] of ROWS) {
      for (const z of PLOTS) {
        const x = side * distance;
        if (isMarket(x, z) || isGarden(x, z) || isTerrace(x, z)) continue;
        style = (style + world.random.integer(1, 4)) % HOUSE_STYLES.length;
        const solid = block(HOUSE.width, eavesOf(HOUSE_STYLES[style]) + 2, HOUSE.depth);
        town.fix(
          "House",
          [x, 0, z],
          (facesRiver ? -side : side) * QUARTER,
          model(`house-${style + 1}`),
          solid,
        );
      }
    }
  }
}

function addRiver(world: World, town: Town): void {
  const { random } = world;
  town.fix(
    "River",
    [0, RIVER.water, 0],
    0,
    MeshRenderer({ mesh: planeMesh({ width: RIVER.halfWidth * 2 + 0.2, depth: 260 }) }),
    Water({
      color: "#0c2230",
      reflectance: 0.22,
      opaqueDepth: 0.9,
      rippleStrength: 0.028,
      wavelength: 0.8,
      roughness: 0.07,
      ripplesFrom: "anywhere",
      flow: [0, 0.2],
      caustics: 0,
      thrownLight: 0,
      resolution: 0.75,
    }),
  );
  town.fix(
    "Boat",
    [-1.3, RIVER.water, JETTY.z],
    0,
    model("boat"),
    Collider({ size: [2.2, 1.2, 7], offset: [0, -0.1, 0] }),
  );
  town.fix("Jetty", [-4.4, JETTY.height, JETTY.z], 0);
  for (const z of [-48, -26, -17, -8, 9, 16, 27, 44])
    town.fix("Festoon", [0, 0, z], 0, model("festoon"), NoShadow());
  for (let count = 0; count < 150; count++) {
    const x = random.range(-4, 4);
    const glow = PointLight({ color: "#ff9a40", intensity: 0.5, range: 2.2 });
    const lantern = town.fix(
      "Floating lantern",
      [x, RIVER.water, random.range(-57, 43)],
      random.range(0, 3),
      model("floating-lantern"),
      NoShadow(),
      Drifting({ speed: Math.round(random.range(12, 30)) / 100 }),
    );
    world.spawn(Parent({ entity: lantern }), Transform({ position: [0, 0.3, 0] }), glow);
  }
  for (const z of [-54, -43, -21, -5, 6, 14, 29, 55]) {
    for (const side of [-1, 1])
      town.fix("Reeds", [side * 5.4, RIVER.bed, z + side * 1.3], 0, model("reeds"), NoShadow());
  }
  for (const z of [-45, -15, 15, 45]) {
    town.fix(
      "River sound",
      [0, -1, z],
      0,
      AudioSource({ src: "sounds/river.wav", loop: true, nearDistance: 7, range: 32, volume: 0.5 }),
    );
  }
  const air = ParticleEmitter({ shape: "box", prewarm: true, spread: 3.14 });
  town.fix(
    "Mist",
    [0, -0.5, 0],
    0,
    air,
    ParticleEmitter({
      extent: [9, 0.3, 116],
      rate: 7,
      life: [10, 14],
      speed: [0.05, 0.2],
      look: "unlit",
      color: ["#3c4a6c"],
      size: [2.5, 4],
      opacity: [0, 0.1, 0.1, 0],
      softness: 1,
    }),
  );
  const fireflies = ParticleEmitter({
    life: [4, 7],
    speed: [0.05, 0.25],
    turbulence: 0.6,
    drag: 0.6,
    color: ["#c8ff60"],
    size: [0.05],
    opacity: [0, 1, 0.1, 1, 0.2, 1, 0],
    glow: 5,
  });
  town.fix(
    "Fireflies",
    [0, 1, 0],
    0,
    air,
    fireflies,
    ParticleEmitter({ extent: [20, 3, 112], rate: 70 }),
  );
  town.fix(
    "Fireflies",
    [-30, 1.5, 26],
    0,
    air,
    fireflies,
    ParticleEmitter({ extent: [18, 2.5, 12], rate: 25 }),
  );
}

function addFurniture(world: World, town: Town): void {
  const trees = [
    [-9, 18],
    [9, 19],
    [-9, -18],
    [9, -19.5],
    [9, 52],
    [-9, -52],
    [-37, 23],
    [-37, 30],
    [-23, 28],
    [25, -14],
  ];
  for (const [x, z] of trees)
    town.fix("Willow", [x, 0, z], world.random.range(0, 6), model("willow"), post(0.3, 3));
  for (const [x, z, yaw] of [
    [16, -14.5, 0],
    [15.5, -9, QUARTER],
    [25.5, -9, -QUARTER],
  ]) {
    town.fix("Stall", [x, 0, z], yaw, model("stall"), block(2.8, 2.2, 1.2));
  }
  for (const [x, z] of [
    [-12.4, 44],
    [12.4, 28],
    [-12.4, -9],
    [12.4, -24],
    [-33.5, 9],
    [27.6, 10],
    [-27.6, -26],
    [33.5, -45],
  ]) {
    town.fix("Barrels", [x, 0, z], QUARTER, model("barrels"), block(1.5, 0.9, 0.75));
  }
}

function addGameplay(world: World, town: Town): void {
  town.put("Lamplighter", [-8.6, 0, 48], Math.PI, model("lamplighter"), Lamplighter());
  for (const [name, outfit, place] of VILLAGERS)
    town.put(name, place, 0, model(outfit), Villager());

  const flameLook = MeshRenderer({
    mesh: sphereMesh({ radius: 0.17, segments: 10 }),
    material: new Material({ name: "flame", color: "#ffc070", unlit: true }),
  });
  for (const [x, z, y = 0] of [...LIT_LAMPS, ...DARK_LAMPS, [25.5, -45, UPPER], [22, -55, UPPER]]) {
    const isLit = LIT_LAMPS.some((lamp) => lamp[0] === x && lamp[1] === z);
    const lamp = town.put("Lantern", [x, y, z], 0, model("lamp-post"), post(0.14, 3));
    const light = PointLight({
      color: "#ffb066",
      intensity: isLit ? (Lantern.defaults.brightness as number) : 0,
      range: 11,
    });
    const flame = town.put(
      "Flame",
      [0, LAMP_HEIGHT, 0],
      0,
      Parent({ entity: lamp }),
      light,
      flameLook,
      MeshRenderer({ glow: isLit ? 8 : 0.04 }),
    );
    world.add(lamp, Lantern({ flame, isLit }));
  }
  for (const [x, z] of [
    [-12, 50],
    [12, 34],
    [-14, 2.5],
    [18.5, -5],
    [-32.8, -36],
    [32.8, 33],
    [12, -34],
    [-32.8, 36],
  ]) {
    const store = town.put("Fire pots", [x, 0, z], 0, model("crate"), block(0.8, 0.8, 0.8));
    world.add(
      store,
      PotStore({
        stock: town.put("Pots", [0, 0.8, 0], 0, Parent({ entity: store }), model("pots")),
      }),
    );
  }
  for (const [x, z] of [
    [-30.5, 8],
    [30.5, -14],
    [30.5, 24],
    [-30.5, -28],
    [30.5, -50],
    [-10.5, -30],
  ]) {
    town.put("Nest", [x, 0, z], 0, model("nest"), Nest());
  }
}

export function layOutLevel(world: World): void {
  const town = new Town(world);
  const night = Sky({
    hour: 24,
    peakElevation: 0.32,
    heading: Math.PI,
    clouds: 0.4,
    moonIntensity: 0.55,
  });
  world.spawn(
    Name({ value: "Sky" }),
    night,
    Shadows({ distance: TOWN.halfLength }),
    AmbientLight({ color: "#6f8cd8", intensity: 0.15 }),
  );
  world.spawn(
    Name({ value: "Fog" }),
    Fog({ color: "#1c2a48", density: 0.011, falloff: 0.08, start: 10 }),
  );
  for (const [name, from, to] of VIEWPOINTS) {
    const lens = Camera({ fov: 0.85, exposure: 1.45, priority: name === "river" ? -1 : -2 });
    town.fix(
      name,
      [0, 0, 0],
      0,
      lens,
      lookFrom(from, to),
      Tags({ names: ["viewpoint"] }),
      ...CAMERA_EFFECTS,
    );
  }
  addBuildings(world, town);
  addRiver(world, town);
  addFurniture(world, town);
  addGameplay(world, town);
}
