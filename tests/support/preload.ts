import { beforeEach, setDefaultTimeout } from "bun:test";

// A software adapter compiles shaders slowly. Bun resets the default for each file.
setDefaultTimeout(120_000);
beforeEach(() => setDefaultTimeout(120_000));
