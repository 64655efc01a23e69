// Loaded when a file names a component. A game's build has only those that its code imports.
import { Biped } from "../animation/characters.ts";
import { FlyCamera, FollowCamera, OrbitCamera } from "../cameras/index.ts";
import { type AnyComponent, declaredComponents } from "../ecs/component.ts";
import { Label } from "../hud/label.ts";
import { Sky } from "../render/environment/index.ts";
import { ParticleEmitter } from "../render/particles/components.ts";
import { Bloom } from "../render/post/effects.ts";
import { Water } from "../render/reflections/index.ts";
import { Shadows } from "../render/shadows/index.ts";
import { Wind } from "../render/wind.ts";
import { Model } from "./model.ts";
import { Tags } from "./queries.ts";

/** One of each module. A module declares all of its own as it runs. */
const SAMPLES = [
  Biped,
  FlyCamera,
  FollowCamera,
  OrbitCamera,
  Label,
  Sky,
  ParticleEmitter,
  Bloom,
  Water,
  Shadows,
  Wind,
  Model,
  Tags,
];

/** Without a call, a bundler would drop the module. */
export function declareEngineComponents(): void {
  for (const component of SAMPLES) {
    if (!declaredComponents.has(component.name))
      declaredComponents.set(component.name, component as AnyComponent);
  }
}
