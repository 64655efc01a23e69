import type { AnyComponent, Component } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { checkFields, getUsable } from "../../transform/usable-values.ts";
import { HiddenFlags } from "../hidden.ts";
import { AmbientLight, DirectionalLight } from "./components.ts";
import { LARGEST, LIGHT_FLOATS, LightWriter, SHADOW } from "./light-writer.ts";
import { SHAPES } from "./shapes.ts";

/** Words in the `LightSummary` struct of lights/light-data.wgsl. */
const SUMMARY_WORDS = 16;

/** This frame's lights, packed for the GPU: sorted by shape, with the directional ones last. */
export class LightList {
  /** Lights that have a volume, and so are culled. */
  localCount = 0;
  count = 0;
  /** The entity of each packed light. */
  entities = new Uint32Array();
  /** The kinds of light that the world has had. None is ever unset, to spare rebuilding shaders. */
  readonly defines: Record<string, boolean> = {};
  readonly summary = new Uint32Array(SUMMARY_WORDS);
  private readonly summaryFloats = new Float32Array(this.summary.buffer);
  private readonly writer: LightWriter;

  constructor(private readonly world: World) {
    this.writer = new LightWriter(world);
  }

  get packed(): Float32Array {
    return this.writer.floats.subarray(0, this.count * LIGHT_FLOATS);
  }

  /** Where the entity's light of one kind is packed, or −1 if it is dark or hidden. */
  indexOf(entity: Entity, kind: "local" | "directional"): number {
    const index = this.entities.indexOf(entity, kind === "local" ? 0 : this.localCount);
    return index < (kind === "local" ? this.localCount : this.count) ? index : -1;
  }

  /** Tells the shaders which shadow, counting from 1, belongs to a packed light. */
  setShadow(index: number, shadow: number): void {
    this.writer.floats[index * LIGHT_FLOATS + SHADOW] = shadow;
  }

  collect(): void {
    const { world, writer, summary } = this;
    let most = world.query(DirectionalLight).length;
    for (const { component } of SHAPES) most += world.query(component).length;
    if (most > this.entities.length) {
      this.entities = new Uint32Array(nextPowerOfTwo(most));
      writer.floats = new Float32Array(this.entities.length * LIGHT_FLOATS);
    }

    this.count = 0;
    for (const [index, { component, define, describe }] of SHAPES.entries()) {
      this.append(component, describe(world, writer));
      summary[index] = this.count;
      this.defines[define] ||= world.query(component).length > 0;
    }
    this.localCount = this.count;

    const directional = world.store(DirectionalLight);
    this.append(DirectionalLight, (entity) => writer.setColor(directional, entity));
    summary[SHAPES.length] = this.count;
    this.sumAmbient();
    this.defines.DIRECTIONAL_LIGHTS ||= this.count > this.localCount;
    this.defines.AMBIENT_LIGHTS ||= world.query(AmbientLight).length > 0;
  }

  private append(component: AnyComponent, describe: (entity: Entity) => boolean): void {
    const { world } = this;
    const hidden = world.resource(HiddenFlags);
    const { intensity } = world.store(component as Component);
    for (const entity of world.query(component)) {
      if (hidden[entity] || !this.writer.begin(this.count, entity)) continue;
      if (describe(entity)) this.entities[this.count++] = entity;
      else if (intensity[entity] !== 0) checkFields(world, entity, component);
    }
  }

  private sumAmbient(): void {
    const { world, summaryFloats } = this;
    summaryFloats.fill(0, 8);
    for (const entity of world.query(AmbientLight)) {
      if (world.resource(HiddenFlags)[entity]) continue;
      const { color, intensity, groundTint } = getUsable(world, entity, AmbientLight);
      for (let channel = 0; channel < 3; channel++) {
        const above = color[channel] * Math.min(intensity, LARGEST);
        summaryFloats[8 + channel] += above;
        summaryFloats[12 + channel] += above * groundTint[channel];
      }
    }
  }
}

export const Lights = defineResource("Lights", (world) => new LightList(world));

export const collectLights = defineSystem({
  name: "collectLights",
  phase: "render",
  after: ["findHidden"],
  run: (world) => world.resource(Lights).collect(),
});
