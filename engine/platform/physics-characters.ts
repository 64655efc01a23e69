export { jump } from "../physics/character/character.ts";
