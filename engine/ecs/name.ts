import { defineComponent } from "./component.ts";
import { text } from "./field.ts";

/** A label for people: glTF nodes bring theirs. Names need not be unique. */
export const Name = defineComponent("Name", { value: text() });
