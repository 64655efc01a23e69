// Cascades for the sun or moon, the atlas for lamps, and blobs where cheap will do.
import {
  AmbientOcclusion,
  Animator,
  AntiAliasing,
  BlobShadow,
  Bloom,
  boxMesh,
  Camera,
  cylinderMesh,
  definePlugin,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  NoShadow,
  OrbitCamera,
  Outline,
  PointLight,
  planeMesh,
  quat,
  SelectionRing,
  Shadows,
  Sky,
  SpotLight,
  sphereMesh,
  Texture,
  Transform,
} from "minamo";
import { addQualityChoice, addSlider } from "./gallery/controls.ts";

/** Crossed slats, with nothing between them. */
function latticeTexture(): Texture {
  const data = new Uint8Array(64 * 64 * 4).map((_, at) => {
    const [x, y] = [(at >> 2) % 64, at >> 8];
    const isSlat = (x + y) % 64 < 18 || (x - y + 64) % 64 < 18;
    return at % 4 < 3 || isSlat ? 255 : 0;
  });
  return new Texture({ width: 64, height: 64, data }, { scale: [5, 4] });
}

export default definePlugin((app) => {
  const { world } = app;
  const sky = world.spawn(Sky({ hour: 16.3, heading: -0.1 }), Shadows());
  addSlider("Time of day", 16.3 / 24, (share) => world.set(sky, Sky, { hour: share * 24 }));
  addQualityChoice(world);

  const stone = new Material({ color: "#d9d0bf", roughness: 0.9 });
  world.spawn(MeshRenderer({ mesh: planeMesh({ width: 600, depth: 600 }), material: stone }));
  const column = cylinderMesh({ radius: 0.26, topRadius: 0.22, height: 3.2 });
  const beam = boxMesh({ width: 0.6, height: 0.35, depth: 2.4 });
  for (let row = 0; row < 20; row++) {
    for (const x of [-3.2, 3.2]) {
      const z = 1 - row * 2.4;
      world.spawn(
        MeshRenderer({ mesh: column, material: stone }),
        Transform({ position: [x, 1.6, z] }),
      );
      world.spawn(
        MeshRenderer({ mesh: beam, material: stone }),
        Transform({ position: [x, 3.37, z] }),
      );
    }
  }
  const lattice = { color: "#7a4a2a", colorMap: latticeTexture(), doubleSided: true };
  world.spawn(
    MeshRenderer({
      mesh: planeMesh({ width: 2.4, depth: 2 }),
      material: new Material({ ...lattice, alphaMode: "mask" }),
    }),
    Transform({
      position: [-3.2, 1, -0.2],
      rotation: quat.fromEuler(Math.PI / 2, Math.PI / 2, 0, "yxz"),
    }),
  );

  const keeper = Model({ src: "keeper.glb" });
  world.spawn(keeper, Animator({ clip: "Walk" }), Transform({ position: [-0.9, 0, 0] }));
  world.spawn(keeper, Animator(), Transform({ position: [1.3, 0, 1] }), NoShadow(), BlobShadow());
  world.spawn(
    keeper,
    Animator({ clip: "Wave" }),
    Transform({ position: [0.6, 0, -2.5] }),
    Outline(),
    SelectionRing(),
  );

  const bulb = MeshRenderer({
    mesh: sphereMesh({ radius: 0.08 }),
    material: new Material({ color: "#ffc070", unlit: true }),
    glow: 12,
  });
  const lamp = PointLight({ color: "#ffb060", intensity: 7, range: 9 });
  world.spawn(bulb, lamp, Shadows(), Transform({ position: [-1.9, 1.2, -1] }));
  const beamLight = SpotLight({ color: "#80b8ff", intensity: 30, angle: 0.5 });
  world.spawn(beamLight, Shadows(), lookFrom([2.8, 3, -0.5], [0.4, 0, -2.8]));

  world.spawn(
    Camera({ fov: 0.85 }),
    OrbitCamera({ target: [-0.3, 1, -1], distance: 7, yaw: 0.22, pitch: 0.2 }),
    AntiAliasing(),
    AmbientOcclusion(),
    Bloom(),
  );
});
