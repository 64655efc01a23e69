import {
  AppBase,
  AppOptions,
  CameraComponentSystem,
  Color,
  createGraphicsDevice,
  Entity,
  LightComponentSystem,
  RenderComponentSystem,
} from "playcanvas";

export async function createApp(systems = [], resourceHandlers = []) {
  const canvas = document.querySelector("canvas");
  const graphicsDevice = await createGraphicsDevice(canvas, {
    deviceTypes: ["webgpu"],
    antialias: false,
  });
  const componentSystems = [
    RenderComponentSystem,
    CameraComponentSystem,
    LightComponentSystem,
    ...systems,
  ];
  const app = new AppBase(canvas);
  app.init(Object.assign(new AppOptions(), { graphicsDevice, componentSystems, resourceHandlers }));
  const add = (component, settings, position = [0, 0, 0]) => {
    const entity = new Entity();
    entity.addComponent(component, settings);
    entity.setPosition(...position);
    app.root.addChild(entity);
    return entity;
  };
  add("camera", { clearColor: Color.BLACK }, [0, 1.5, 3]).lookAt(0, 0.8, 0);
  add("light", { type: "directional" }).setEulerAngles(45, 30, 0);
  return { app, add };
}
