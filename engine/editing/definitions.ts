import { type AnySurfaceType, declaredSurfaces } from "../assets/surface.ts";
import { type AnyComponent, declaredComponents } from "../ecs/component.ts";

/** By name, every component that a scene file may hold, of the modules that have run. */
export function listComponents(): Map<string, AnyComponent> {
  return new Map([...declaredComponents].filter(([, { options }]) => !options.derived));
}

/** By name, every surface layer of the modules that have run. */
export function listSurfaces(): Map<string, AnySurfaceType> {
  return new Map(declaredSurfaces);
}

/** Whether the component came from `defineScript`. */
export const isScript = ({ options }: AnyComponent): boolean => "behaviour" in options;
