import type { Inputs, Values } from "../ecs/component.ts";
import { oneOf } from "../ecs/field.ts";
import { defaultValues, parseOptions } from "../ecs/options.ts";
import { defineResource } from "../ecs/resource.ts";

export const DEBUG_VIEWS = ["lit", "albedo", "normal", "depth", "light-count"] as const;
export const CULLING_MODES = ["fine", "coarse", "off"] as const;

const schema = {
  view: oneOf(...DEBUG_VIEWS),
  /** How lights are matched to tiles. All three give the same picture. */
  culling: oneOf(...CULLING_MODES),
};

export type RenderOptions = Inputs<typeof schema>;

class Settings {
  values: Readonly<Values<typeof schema>> = defaultValues(schema);

  set(options: RenderOptions): void {
    this.values = { ...this.values, ...parseOptions("RenderSettings", schema, options) };
  }
}

export const RenderSettings = defineResource("RenderSettings", () => new Settings());
