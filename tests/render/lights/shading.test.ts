import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { MathUtils, Quaternion, Vector3 } from "three";
import { localOffsetFor, spawnLight } from "../../support/light-oracle.ts";
import { emptyGame, expectNear, flatCamera, quadMesh } from "../../support/scenes.ts";

const { Material, MeshRenderer, Renderer, SceneColor } = minamo;
const { PI, sqrt } = Math;
const SIDE = 24;
const UP = new Vector3(0, 0, 1);

/** Appendix B of the glTF specification, for a grey surface that faces a viewer along +Z. */
function brdf(towardsLight, { grey, roughness, metallic }) {
  const halfway = towardsLight.clone().add(UP).normalize();
  const [nl, nh, a2] = [towardsLight.z, halfway.z, roughness ** 4];
  const distribution = a2 / (PI * (nh * nh * (a2 - 1) + 1) ** 2);
  const visibility = 0.5 / (sqrt(a2 + (1 - a2) * nl * nl) + nl);
  const fresnel = (f0) => f0 + (1 - f0) * (1 - nh) ** 5;
  const dielectric = MathUtils.lerp(grey / PI, distribution * visibility, fresnel(0.04));
  return MathUtils.lerp(dielectric, distribution * visibility * fresnel(grey), metallic);
}

/** The direction to the light and the illuminance from it, as the manual defines them. */
function incidence(light, point) {
  const { intensity, range, angle, softness, size, innerSize } = light.values;
  const rotation = new Quaternion(...light.rotation);
  const local = localOffsetFor(light)(point);
  const parallel = UP.clone().applyQuaternion(rotation);
  if (light.shape === "DirectionalLight") return [parallel, intensity];
  if (size) {
    const fade = (axis) =>
      1 -
      MathUtils.smoothstep(Math.abs(local.getComponent(axis)), innerSize[axis] / 2, size[axis] / 2);
    return [parallel, intensity * fade(0) * fade(1) * fade(2)];
  }
  const distance = local.length();
  let lux = (intensity * Math.max(0, 1 - (distance / range) ** 4) ** 2) / distance ** 2;
  if (angle) {
    const inside = MathUtils.inverseLerp(
      Math.cos(angle),
      Math.cos(angle * (1 - softness)),
      -local.z / distance,
    );
    lux *= MathUtils.clamp(inside, 0, 1) ** 2;
  }
  return [local.clone().negate().normalize().applyQuaternion(rotation), lux];
}

async function litSquare(material, addLights) {
  using game = await emptyGame();
  flatCamera(game.world);
  game.world.spawn(MeshRenderer({ mesh: quadMesh(), material: new Material(material) }));
  addLights(game.world);
  game.step();
  const [buffer] = await game.world
    .resource(Renderer)
    .readBack({ width: SIDE, height: SIDE }, SceneColor);
  return new Float16Array(buffer).filter((_, at) => at % 4 === 0);
}

const cone = { angle: 0.7, softness: 0.5 };

test.each([
  ["DirectionalLight", { intensity: 2 }],
  ["PointLight", { intensity: 2, range: 1.6 }],
  ["SpotLight", { intensity: 2, range: 3, ...cone }],
  ["CapsuleLight", { intensity: 2, range: 1.4, length: 1 }],
  ["WedgeLight", { intensity: 2, range: 3, length: 1, ...cone }],
  ["BoxLight", { intensity: 2, size: [1.8, 1.2, 4], innerSize: [0.8, 0.4, 3] }],
])("a %s follows its formula, deferred and forward", async (shape, values) => {
  const rotation = new Quaternion(0.1, 0.15, 0.3, 1).normalize().toArray();
  const light = { shape, values, position: [0.2, -0.1, 0.9], rotation };
  const surfaces = [
    { grey: 1, roughness: 0.4, metallic: 0, alphaMode: "opaque" },
    { grey: 1, roughness: 0.6, metallic: 1, alphaMode: "opaque" },
    { grey: 0.5, roughness: 0.3, metallic: 0.5, alphaMode: "blend" },
  ];
  for (const { grey, ...material } of surfaces) {
    const actual = await litSquare({ ...material, color: [grey, grey, grey] }, (world) =>
      spawnLight(world, light),
    );
    const errors = Array.from(actual, (value, at) => {
      const point = new Vector3((at % SIDE) + 0.5, -Math.floor(at / SIDE) - 0.5, 0);
      const [direction, lux] = incidence(
        light,
        point.multiplyScalar(2 / SIDE).add({ x: -1, y: 1, z: 0 }),
      );
      const expected = lux * Math.max(direction.z, 0) * brdf(direction, { ...material, grey });
      return Math.abs(value - expected) / (expected + 0.05);
    });
    expect(Math.max(...actual)).toBeGreaterThan(0.1);
    expect(Math.max(...errors)).toBeLessThan(0.004);
  }
});

test.each([0, 0.5, 1])(
  "white under uniform ambient light keeps its energy at roughness %p",
  async (roughness) => {
    const light = minamo.AmbientLight({ intensity: 0.4, groundTint: [1, 1, 1] });
    const actual = await litSquare({ roughness }, (world) => [
      world.spawn(light),
      world.spawn(light),
    ]);
    expectNear(actual, [0.8], 0.002);
  },
);

test("Hidden switches off the lights under it", async () => {
  const actual = await litSquare({}, (world) => {
    const group = world.spawn(minamo.Hidden(), minamo.Transform({ position: [0, 0, 1] }));
    const inner = world.spawn(minamo.Parent({ entity: group }), minamo.DirectionalLight());
    for (const entity of [inner, group])
      world.spawn(minamo.Parent({ entity }), minamo.PointLight());
  });
  expect(Math.max(...actual)).toBe(0);
});
