import * as pc from "playcanvas";
import { Water } from "playcanvas/scripts/esm/water.mjs";
import { addEntity, colorOf } from "../../peers/playcanvas.ts";
import litTerrain from "../lights/playcanvas.ts";
import { COLOR, LEVEL, MARKER, RESOLUTION, RIPPLE_SIZE, rippleTexels, SIDE } from "./scene.ts";

function addMarker(app) {
  const { position, side, color } = MARKER;
  const material = Object.assign(new pc.StandardMaterial(), {
    diffuse: pc.Color.BLACK,
    emissive: colorOf(color),
    useLighting: false,
  });
  material.update();
  const settings = { type: "box", material, castShadows: false };
  addEntity(app, "render", settings, position).setLocalScale(side, side, side);
}

function addWater(app) {
  const cameraEntity = app.root.findComponent("camera").entity;
  // The reflection leaves out the water's own layer.
  const layer = new pc.Layer({ name: "Water" });
  app.scene.layers.pushTransparent(layer);
  cameraEntity.camera.layers = [...cameraEntity.camera.layers, layer.id];
  const normalMap = new pc.Texture(app.graphicsDevice, {
    width: RIPPLE_SIZE,
    height: RIPPLE_SIZE,
    mipmaps: false,
    levels: [rippleTexels()],
  });
  const settings = { type: "plane", layers: [layer.id], castShadows: false };
  const water = addEntity(app, "render", settings, [0, LEVEL, 0]);
  water.setLocalScale(SIDE, 1, SIDE);
  water.addComponent("script").create(Water, {
    properties: {
      cameraEntity,
      normalMap,
      textureScale: RESOLUTION,
      shallowColor: colorOf(COLOR),
      deepColor: colorOf(COLOR),
      opacity: 1,
      refraction: false,
      depthEffects: false,
    },
  });
  // Its first update makes the reflection's camera, which would clear to grey.
  app.update(0);
  for (const camera of app.root.findComponents("camera")) camera.clearColor = pc.Color.BLACK;
}

export default function setUp({ isDry }) {
  return litTerrain({
    systems: [pc.ScriptComponentSystem],
    extend(app) {
      addMarker(app);
      if (!isDry) addWater(app);
    },
  });
}
