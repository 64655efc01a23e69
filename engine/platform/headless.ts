// `minamo/headless`: an app under Bun, for servers and tools. Whatever is exported here is a promise.
export { headlessGpuPlugin } from "./headless/gpu-plugin.ts";
export { createHeadlessApp, type HeadlessOptions } from "./headless/headless-app.ts";
