// 20,000 moving meshes, a tenth of them transparent, 2,000 lights and 200 animated characters.
import * as minamo from "minamo";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { characterFile } from "../crowd/scene.ts";

const { Animator, Material, MeshRenderer, Model, PointLight, SpotLight, Transform } = minamo;

export default async function setUp() {
  const app = minamo.createApp();
  const { world } = app;
  const { random } = world;
  const somewhere = () =>
    Transform({ position: [random.range(-60, 60), random.range(-30, 30), random.range(-90, -50)] });

  const mesh = minamo.planeMesh();
  const materials = Array.from(
    { length: 10 },
    (_, index) => new Material({ opacity: index ? 1 : 0.5 }),
  );
  for (let index = 0; index < 20_000; index++) {
    world.spawn(somewhere(), MeshRenderer({ mesh, material: materials[index % 10] }));
  }
  for (let index = 0; index < 2000; index++) {
    world.spawn(somewhere(), (index % 2 ? PointLight : SpotLight)({ range: 2 }));
  }
  world.resource(minamo.Assets).provide("character.glb", new Blob([await characterFile()]));
  for (let index = 0; index < 200; index++) {
    world.spawn(somewhere(), Model({ src: "character.glb" }), Animator());
  }
  await app.ready();
  world.spawn(minamo.Camera());

  app.addSystem({
    name: "drift",
    query: [MeshRenderer],
    run(_, entities) {
      for (const entity of entities) {
        minamo.rotateX(world, entity, world.time.delta);
        minamo.translate(world, entity, 0, world.time.delta, 0);
      }
    },
  });
  Object.assign(document.querySelector("canvas"), { width: 96, height: 54 });
  return drawToCanvas(app);
}
