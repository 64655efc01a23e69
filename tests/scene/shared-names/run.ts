// Plays one case of shared-names.test.ts, and prints its outcome.
import { KHRLightsPunctual, KHRMaterialsTransmission } from "@gltf-transform/extensions";
import * as minamo from "minamo";
import { listComponents, parseScene } from "minamo/editing";
import { Gravity } from "minamo/physics";
import { GltfBuilder } from "../../support/gltf-builder.ts";
import { emptyGame, spawnFile } from "../../support/scenes.ts";

const { Assets, defineComponent, defineResource, defineSurface, f32, loadScene } = minamo;
const Water = defineComponent("Water", { litres: f32(1) });
const newGame = () => emptyGame({ quiet: false });

const sceneOf = (components) =>
  JSON.stringify({ format: "minamo-scene", version: 1, entities: [{ id: "a", components }] });

async function open(text, prepare = () => {}) {
  const { app, world } = await newGame();
  prepare(app);
  world.resource(Assets).provide("a.scene.json", new Blob([text]));
  const [entity] = (await loadScene(world, "a.scene.json")).entities.values();
  return { world, entity };
}

async function both() {
  const OwnGravity = defineResource("Gravity", () => ({ level: "high" }), { saved: true });
  const { world } = await newGame();
  world.spawn(Water({ litres: 3 }), minamo.Water({ depth: 7 }));
  world.resource(OwnGravity).level = "low";
  world.resource(Gravity).vector = [0, -2, 0];
  const valuesIn = (other, entity) => ({
    litres: other.get(entity, Water).litres,
    depth: other.get(entity, minamo.Water).depth,
  });

  const scene = minamo.serializeScene(world);
  const opened = await open(scene);
  const { world: loaded } = await newGame();
  await minamo.restoreGame(loaded, minamo.serializeGame(world));
  return {
    written: JSON.parse(scene).entities[0].components,
    fromScene: valuesIn(opened.world, opened.entity),
    fromSave: {
      ...valuesIn(loaded, loaded.query(Water)[0]),
      ownGravity: loaded.resource(OwnGravity).level,
      gravity: loaded.resource(Gravity).vector,
    },
    listed: [...listComponents().keys()].filter((name) => name.endsWith("Water")).sort(),
  };
}

async function older() {
  const whose = async (components, prepare) => {
    const { world, entity } = await open(sceneOf(components), prepare);
    return [world.has(entity, Water) && "game", world.has(entity, minamo.Water) && "engine"]
      .filter(Boolean)
      .join();
  };
  const edited = await parseScene(sceneOf({ Water: { depth: 2 } }), "a.scene.json");
  return {
    bare: await whose({ Water: {} }),
    ownFields: await whose({ Water: { litres: 2 } }),
    engineFields: await whose({ Water: { depth: 2 } }),
    inFull: await whose({ "minamo:Water": {} }),
    claimed: await whose({ Water: {} }, (app) => app.addComponent(minamo.Water)),
    inTheEditor: Object.keys(edited.entities[0].components),
  };
}

async function model() {
  const Camera = defineComponent("Camera", minamo.Camera.schema);
  const PointLight = defineComponent("PointLight", minamo.PointLight.schema);
  const source = "fn surface(start: Surface, at: MeshPoint) -> Surface { return start; }";
  const Glass = defineSurface("Glass", {}, { file: "glass.wgsl", source });

  const builder = new GltfBuilder();
  const { document } = builder;
  const clear = document.createExtension(KHRMaterialsTransmission).createTransmission();
  const pane = document
    .createMaterial()
    .setExtension("KHR_materials_transmission", clear.setTransmissionFactor(1));
  const light = document.createExtension(KHRLightsPunctual).createLight().setType("point");
  builder
    .meshNode("pane", builder.quad().setMaterial(pane))
    .setCamera(document.createCamera())
    .setExtension("KHR_lights_punctual", light);
  const game = await newGame();
  const { world } = game;
  await spawnFile(game, builder.io.writeBinary(document));

  const { material } = world.get(world.query(minamo.MeshRenderer)[0], minamo.MeshRenderer);
  for (const surface of [material.values.surface, [Glass()]]) {
    world.spawn(minamo.MeshRenderer({ material: new minamo.Material({ surface }) }));
  }
  const { assets } = JSON.parse(minamo.serializeScene(world));
  return {
    cameras: [Camera, minamo.Camera].map((type) => world.query(type).length),
    lights: [PointLight, minamo.PointLight].map((type) => world.query(type).length),
    layers: Object.values(assets).flatMap(({ surface = [] }) => surface.map(Object.keys)),
  };
}

console.log(JSON.stringify(await { both, older, model }[process.argv[2]]()));
