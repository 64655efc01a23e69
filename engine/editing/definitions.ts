import { type AnySurfaceType, declaredSurfaces } from "../assets/surface.ts";
import { type AnyComponent, declaredComponents } from "../ecs/component.ts";
import type { Declarations, Named } from "../ecs/names.ts";

function byFileName<Definition extends Named>(
  declarations: Declarations<Definition>,
): [string, Definition][] {
  return Array.from(declarations.byFullName.values(), (each) => [declarations.nameOf(each), each]);
}

/** By the name that files give it, every component that a scene may hold, of the modules that have run. */
export function listComponents(): Map<string, AnyComponent> {
  return new Map(byFileName(declaredComponents).filter(([, { options }]) => !options.derived));
}

/** By the name that files give it, every surface layer of the modules that have run. */
export function listSurfaces(): Map<string, AnySurfaceType> {
  return new Map(byFileName(declaredSurfaces));
}

/** What files call the engine's component: "minamo:Water" if the game has a Water, else "Water". */
export function builtInName(name: string): string {
  return declaredComponents.nameOf({ name, isBuiltIn: true });
}

/** Whether the component came from `defineScript`. */
export const isScript = ({ options }: AnyComponent): boolean => "behaviour" in options;
