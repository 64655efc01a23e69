import { createApp } from "minamo";
import { drawImage } from "./draw-image.ts";

const app = createApp();
globalThis.drawImage = (request) => drawImage(app, request);
