import * as pc from "playcanvas";
import { FRAME } from "../../frame.ts";
import { COUNT, noseOf, periodOf, SAMPLED, speedOf, startOf } from "./scene.ts";

class Patrol extends pc.Script {
  static scriptName = "patrol";
  speed = 0;
  period = 0;
  age = 0;

  update(delta) {
    let travel = delta;
    let age = this.age + delta;
    if (age > this.period) {
      age -= this.period;
      this.speed = -this.speed;
      travel = 2 * age - delta;
    }
    this.age = age;
    const { x, y, z } = this.entity.getLocalPosition();
    this.entity.setLocalPosition(x + this.speed * travel, y, z);
    this.entity.rotateLocal(0, delta * pc.math.RAD_TO_DEG, 0);
  }
}

export default function setUp() {
  const canvas = document.createElement("canvas");
  const options = new pc.AppOptions();
  options.graphicsDevice = new pc.NullGraphicsDevice(canvas);
  options.componentSystems = [pc.ScriptComponentSystem];
  const app = new pc.AppBase(canvas);
  app.init(options);
  const entities = Array.from({ length: COUNT }, (_, index) => {
    const entity = new pc.Entity();
    entity.setLocalPosition(...startOf(index));
    entity.addComponent("script");
    entity.script.create(Patrol, {
      properties: { speed: speedOf(index), period: periodOf(index) },
    });
    app.root.addChild(entity);
    return entity;
  });
  app.systems.fire("initialize", app.root);
  return {
    frame() {
      app.update(FRAME);
      app.root.syncHierarchy();
    },
    points: () => SAMPLED.map((index) => noseOf(entities[index].worldTransform.data)),
  };
}
