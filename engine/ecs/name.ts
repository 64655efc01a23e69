import { defineBuiltInComponent } from "./component.ts";
import { text } from "./field.ts";

/** A label for people: glTF nodes bring theirs. Names need not be unique. */
export const Name = defineBuiltInComponent("Name", { value: text() });
