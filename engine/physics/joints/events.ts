import { defineAddressedEvent } from "../../script/addressed.ts";
import type { Touch } from "../../script/contacts.ts";

/** A joint that was overloaded, and has been removed from `entity`. */
export interface Breakage extends Touch {
  /** The component's name, such as "HingeJoint". */
  readonly joint: string;
  /** The newtons and newton metres that it bore as it gave way. */
  readonly force: number;
  readonly torque: number;
}

/** Sent to both ends of a joint that breaks. */
export const JointBroke = defineAddressedEvent<Breakage>("JointBroke");
