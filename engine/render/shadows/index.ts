export { BlobShadow } from "./blob-shadow.ts";
export { NoShadow } from "./components.ts";
export { Shadows } from "./served.ts";
