// Rapier smooths over the edges inside a mesh only if it may take the mesh as one-sided. (Its
// two-sided mode stops a box that slides off a table, at the back of the table's side.) So each body
// meets the form of a mesh that suits the side which it is on.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { rapier, toVector } from "../rapier.ts";
import type { Side } from "../shapes/shape.ts";
import type { Contact } from "./contact.ts";

/** Metres from which a contact is looked at, to see which side of a triangle it is on. */
const LOOK = 0.005;
/** Steps for which a side counts after it was last the nearest. */
const MEMORY = 30;
/** The cosine within which a contact is taken to be on the side that it was on. */
const UNTURNED = 0.99999;

/** "both" is a rim that the body has sunk into. Undefined if it cannot be told. */
function sideOf({ other, point, normal, distance }: Contact): Side | undefined {
  const from = toVector(vec3n.addScaled(point, normal, LOOK));
  const ray = new rapier.Ray(from, toVector(vec3n.negate(normal)));
  const face = other.handle.castRayAndGetNormal(ray, LOOK * 2, false)?.featureId;
  if (face === undefined) return distance < -LOOK ? "both" : undefined;
  return face === 0 ? "front" : "back";
}

/** The sides of one mesh that one body has lately been on. */
export class SideMemory {
  private readonly stepsLeft = new Map<Side, number>();

  private last: { side: Side; normal: Vec3 } | undefined;

  get side(): Side {
    const [first = "front", second] = this.stepsLeft.keys();
    return second ? "both" : first;
  }

  note(contact: Contact): void {
    const { last } = this;
    // A body that has begun to sink is on a side that does not hold it, whatever the normal.
    const isAsBefore =
      last && contact.distance > 0 && vec3n.dot(last.normal, contact.normal) > UNTURNED;
    const side = isAsBefore ? last.side : sideOf(contact);
    if (!side) return;
    if (!isAsBefore) this.last = { side, normal: contact.normal };
    for (const [known, steps] of this.stepsLeft) {
      if (steps > 1) this.stepsLeft.set(known, steps - 1);
      else this.stepsLeft.delete(known);
    }
    this.stepsLeft.set(side, MEMORY);
  }
}
