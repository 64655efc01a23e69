export { Foliage } from "./foliage.ts";
export { Glass } from "./glass.ts";
export { Bump, Displacement, NoiseBump, Parallax, Triplanar } from "./relief.ts";
export { Skin } from "./skin.ts";
export { Wet } from "./wet.ts";
