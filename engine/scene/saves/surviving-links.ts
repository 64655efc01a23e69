// `Unsaved` entities outlive a load, and what they refer to is replaced under them.

import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { columnsOf } from "../../ecs/inspection.ts";
import type { World } from "../../ecs/world.ts";
import { pathOf } from "../files/components.ts";
import { savedComponents } from "../files/write-entities.ts";

interface Identity {
  /** Empty if it has not been in any file. */
  readonly path: string;
  readonly components: ReadonlySet<AnyComponent>;
}

function identityOf(world: World, entity: Entity): Identity {
  const held = savedComponents(world).filter((type) => world.has(entity, type));
  return { path: pathOf(world, entity), components: new Set(held) };
}

/** A game that has just started has given no ids yet, so likeness stands in for them. */
function isSame(before: Identity, after: Identity): boolean {
  if (before.path && before.path === after.path) return true;
  const isWithin = (inner: Identity, outer: Identity): boolean =>
    [...inner.components].every((type) => outer.components.has(type));
  return isWithin(before, after) || isWithin(after, before);
}

/** Notes the references to `replaced` from elsewhere. Call the result once the save is in place. */
export function holdLinksTo(world: World, replaced: ReadonlySet<Entity>): () => void {
  const mendings: (() => void)[] = [];
  for (const component of savedComponents(world)) {
    const references = Object.entries(columnsOf(world, component)).flatMap(([name, column]) =>
      component.schema[name].kind === "entity" ? [column] : [],
    );
    if (references.length === 0) continue;
    for (const holder of world.query(component).filter((entity) => !replaced.has(entity))) {
      for (const column of references.filter((each) => replaced.has(each[holder] as Entity))) {
        const target = column[holder] as Entity;
        const [survivor, before] = [world.ref(holder), identityOf(world, target)];
        mendings.push(() => {
          const isBack = world.isAlive(target) && isSame(before, identityOf(world, target));
          if (survivor.alive && isBack) column[holder] = target;
        });
      }
    }
  }
  return () => {
    for (const mend of mendings) mend();
  };
}
