import {
  AmbientLight,
  AntiAliasing,
  Camera,
  DirectionalLight,
  type Entity,
  Fog,
  lookFrom,
  Material,
  MeshRenderer,
  NoShadow,
  OrbitCamera,
  planeMesh,
  Shadows,
  type Vec3,
  type World,
} from "minamo";

const HAZE = "#aebfd4";

/** A daylit floor that fades into the distance. Returns the camera. */
export function setStage(
  world: World,
  target: Vec3,
  distance: number,
  yaw = 0.5,
  pitch = 0.25,
): Entity {
  world.spawn(
    MeshRenderer({
      mesh: planeMesh({ width: 900, depth: 900 }),
      material: new Material({ color: "#7f8b99" }),
    }),
    NoShadow(),
  );
  world.spawn(
    DirectionalLight({ color: "#fff1dc", intensity: 2.4 }),
    Shadows({ distance: distance * 4 }),
    lookFrom([-2, 5, 3]),
  );
  world.spawn(AmbientLight({ color: "#c3d2ff", intensity: 0.4 }));
  world.spawn(Fog({ color: HAZE, density: 0.25 / distance, start: distance }));
  return world.spawn(
    Camera({ background: HAZE, fov: 0.7 }),
    AntiAliasing(),
    OrbitCamera({ target, distance, yaw, pitch }),
  );
}
