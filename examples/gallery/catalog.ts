import type { Plugin } from "minamo";

export interface Example {
  readonly name: string;
  readonly title: string;
  load(): Promise<{ default: Plugin }>;
}

export const EXAMPLES: readonly Example[] = [
  { name: "hello", title: "Hello", load: () => import("../hello.ts") },
  { name: "hierarchy", title: "Hierarchy", load: () => import("../hierarchy.ts") },
  { name: "scripting", title: "Scripting", load: () => import("../scripting.ts") },
  { name: "physics", title: "Physics", load: () => import("../physics.ts") },
  { name: "bodies", title: "Bodies", load: () => import("../bodies.ts") },
  { name: "joints", title: "Joints", load: () => import("../joints.ts") },
  { name: "vehicle", title: "Vehicle", load: () => import("../vehicle.ts") },
  { name: "ragdolls", title: "Ragdolls", load: () => import("../ragdolls.ts") },
  { name: "buoyancy", title: "Buoyancy", load: () => import("../buoyancy.ts") },
  { name: "first-person", title: "First person", load: () => import("../first-person.ts") },
  { name: "navigation", title: "Navigation", load: () => import("../navigation.ts") },
  { name: "audio", title: "Audio", load: () => import("../audio.ts") },
  { name: "save-and-load", title: "Save and load", load: () => import("../save-and-load.ts") },
  { name: "animation", title: "Animation", load: () => import("../animation.ts") },
  {
    name: "animation-graph",
    title: "Animation graph",
    load: () => import("../animation-graph.ts"),
  },
  { name: "ik", title: "IK and footing", load: () => import("../ik.ts") },
  { name: "retargeting", title: "Retargeting", load: () => import("../retargeting.ts") },
  { name: "crowd", title: "Crowd", load: () => import("../crowd.ts") },
  { name: "model-viewer", title: "Model viewer", load: () => import("../model-viewer.ts") },
  { name: "many-lights", title: "Many lights", load: () => import("../many-lights.ts") },
  { name: "mirrors", title: "Mirrors", load: () => import("../mirrors.ts") },
  { name: "water", title: "Water", load: () => import("../water.ts") },
  { name: "shadows", title: "Shadows", load: () => import("../shadows.ts") },
  { name: "environment", title: "Environment", load: () => import("../environment.ts") },
  { name: "bump", title: "Bump", load: () => import("../bump.ts") },
  { name: "triplanar", title: "Triplanar", load: () => import("../triplanar.ts") },
  { name: "parallax", title: "Parallax", load: () => import("../parallax.ts") },
  { name: "skin", title: "Skin", load: () => import("../skin.ts") },
  { name: "glass", title: "Glass", load: () => import("../glass.ts") },
  { name: "wet-surfaces", title: "Wet surfaces", load: () => import("../wet-surfaces.ts") },
  { name: "foliage", title: "Foliage", load: () => import("../foliage.ts") },
  { name: "particles", title: "Particles", load: () => import("../particles.ts") },
  { name: "caves", title: "Caves", load: () => import("../caves.ts") },
  {
    name: "custom-material",
    title: "Custom material",
    load: () => import("../custom-material.ts"),
  },
  { name: "custom-pass", title: "Custom pass", load: () => import("../custom-pass.ts") },
  { name: "plugin", title: "Plugin", load: () => import("../plugin.ts") },
];
