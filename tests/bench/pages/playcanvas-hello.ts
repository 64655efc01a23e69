import { createApp } from "./playcanvas-stage.ts";

const { app, add } = await createApp();
const box = add("render", { type: "box" });
app.on("update", () => box.rotate(0, 0.5, 0));
app.start();
