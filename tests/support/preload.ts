import { setDefaultTimeout } from "bun:test";

// A software adapter compiles shaders slowly.
setDefaultTimeout(120_000);
