import { minamo } from "minamo/vite";
import { defineConfig } from "vite";

export default defineConfig({ base: "/games/mine/", plugins: [minamo()] });
