import color from "../../shaders/common/color.wgsl" with { type: "text" };
import fullscreen from "../../shaders/common/fullscreen.wgsl" with { type: "text" };
import noise from "../../shaders/common/noise.wgsl" with { type: "text" };
import normals from "../../shaders/common/normals.wgsl" with { type: "text" };
import view from "../../shaders/common/view.wgsl" with { type: "text" };
import { defineShader } from "./gpu/shader.ts";

/** WGSL that any shader may list in its `include`. */
export const shaderModules = {
  /** `luminance`, `srgbFromLinear`, `linearFromSrgb`. */
  color: defineShader({ name: "common/color.wgsl", source: color }),
  /** A `vertexMain` that covers the target, and its output `ScreenPoint`. */
  fullscreen: defineShader({ name: "common/fullscreen.wgsl", source: fullscreen }),
  /** `noise`, `noiseWithGradient`, `randomOf`. */
  noise: defineShader({ name: "common/noise.wgsl", source: noise }),
  /** `packNormal`, `unpackNormal`. */
  normals: defineShader({ name: "common/normals.wgsl", source: normals }),
  /** The `view` uniform, which is bound for you, and `viewDistance`, `worldPosition`, `towardsEye`. */
  view: defineShader({ name: "common/view.wgsl", source: view }),
} as const;
