import * as pc from "playcanvas";
import { FRAME } from "../frame.ts";

function appOn(canvas, graphicsDevice, systems = []) {
  const app = new pc.AppBase(canvas);
  const componentSystems = [
    pc.RenderComponentSystem,
    pc.CameraComponentSystem,
    pc.LightComponentSystem,
    ...systems,
  ];
  app.init(
    Object.assign(new pc.AppOptions(), {
      graphicsDevice,
      componentSystems,
      resourceHandlers: [pc.ContainerHandler],
    }),
  );
  return app;
}

export function undrawnApp() {
  const canvas = document.createElement("canvas");
  return appOn(canvas, new pc.NullGraphicsDevice(canvas));
}

export async function drawnApp(systems) {
  const canvas = document.querySelector("canvas");
  const graphics = await pc.createGraphicsDevice(canvas, {
    deviceTypes: ["webgpu"],
    antialias: false,
  });
  const app = appOn(canvas, graphics, systems);
  const draw = () => {
    app.update(FRAME);
    graphics.frameStart();
    app.render();
    graphics.frameEnd();
  };
  return { app, draw, device: graphics.wgpu };
}

export function addEntity(app, component, settings, position = [0, 0, 0]) {
  const entity = new pc.Entity();
  entity.addComponent(component, settings);
  entity.setLocalPosition(...position);
  app.root.addChild(entity);
  return entity;
}

export function meshOf(app, { positions, normals, indices }) {
  const mesh = new pc.Mesh(app.graphicsDevice);
  mesh.setPositions(positions);
  mesh.setNormals(normals);
  mesh.setIndices(indices);
  mesh.update();
  return mesh;
}

/** It takes colours as sRGB with a gamma of 2.2. */
export const colorOf = (linear) => new pc.Color(...linear.map((part) => part ** (1 / 2.2)));

export function materialOf(color, roughness) {
  const material = new pc.StandardMaterial();
  Object.assign(material, {
    diffuse: colorOf(color),
    useMetalness: true,
    metalness: 0,
    gloss: 1 - roughness,
    enableGGXSpecular: true,
  });
  material.specular.set(1, 1, 1);
  material.update();
  return material;
}

export function addCamera(app, { position, target, degrees, near, far }) {
  const settings = {
    fov: degrees,
    nearClip: near,
    farClip: far,
    clearColor: pc.Color.BLACK,
    toneMapping: pc.TONEMAP_NONE,
  };
  addEntity(app, "camera", settings, position).lookAt(...target);
}
