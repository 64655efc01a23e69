import material from "../../../shaders/geometry/material.wgsl" with { type: "text" };
import meshVertex from "../../../shaders/geometry/mesh-vertex.wgsl" with { type: "text" };
import surface from "../../../shaders/geometry/surface.wgsl" with { type: "text" };
import { defineShader } from "../gpu/shader.ts";
import { shaderModules } from "../shader-modules.ts";

export const surfaceModule = defineShader({ name: "geometry/surface.wgsl", source: surface });

export const meshVertexModule = defineShader({
  name: "geometry/mesh-vertex.wgsl",
  source: meshVertex,
  include: [shaderModules.view],
});

export const materialModule = defineShader({
  name: "geometry/material.wgsl",
  source: material,
  include: [meshVertexModule, surfaceModule],
});
