import { AnimComponentSystem, ContainerHandler, TextureHandler } from "playcanvas";
import { createApp } from "./playcanvas-stage.ts";

const { app, add } = await createApp([AnimComponentSystem], [ContainerHandler, TextureHandler]);
add("light", { type: "omni" }, [1, 2, 2]);
app.assets.loadFromUrl("keeper.glb", "container", (_, { resource }) => {
  const model = resource.instantiateRenderEntity();
  app.root.addChild(model);
  model
    .addComponent("anim")
    .assignAnimation(
      "Walk",
      resource.animations.find((each) => each.resource.name === "Walk").resource,
    );
  app.start();
});
