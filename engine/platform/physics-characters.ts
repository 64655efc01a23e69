export { jump, knockBack } from "../physics/character/commands.ts";
export { Buoyancy, Swimmer } from "../physics/water/served.ts";
