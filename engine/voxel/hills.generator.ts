// Hills, lakes and winding caves (after Pensjö).
import { defineGenerator } from "./generator.ts";

/** A tunnel is where two fields, each from 0 to 1, are both within 0.05 of a half. */
const TUNNEL = 0.1;
const TUNNEL_SCALE = 1 / 130;
/** Rock between the water and any cave. */
const LAKE_BED = 14;
/** Lamps stand in one column of each square of this side, where it meets a cave's floor. */
const LAMP_SPACING = 9;

/** Needs the blocks grass, earth, stone, wetStone, sand, water and lamp. Water fills what is below y = 0. */
export default defineGenerator(import.meta.url, ({ block, noise2d, noise3d, hash }) => {
  const [grass, earth, stone, wetStone, sand, water, lamp] = [
    "grass",
    "earth",
    "stone",
    "wetStone",
    "sand",
    "water",
    "lamp",
  ].map(block);
  const [land, hills, knolls, roughness] = [noise2d(), noise2d(), noise2d(), noise2d()];
  const [first, second] = [noise3d(), noise3d()];

  const isTunnel = (x: number, y: number, z: number): boolean => {
    // Y is doubled, so that tunnels run level.
    const [u, v, w] = [x * TUNNEL_SCALE, y * 2 * TUNNEL_SCALE, z * TUNNEL_SCALE];
    return Math.abs(first(u, v, w)) < TUNNEL && Math.abs(second(u + 31.7, v + 7.3, w)) < TUNNEL;
  };
  const hasLamp = (x: number, z: number): boolean => {
    const [column, row] = [Math.floor(x / LAMP_SPACING), Math.floor(z / LAMP_SPACING)];
    const place = (cell: number, salt: number): number =>
      cell * LAMP_SPACING + Math.floor(hash(column, salt, row) * 5);
    return x === place(column, 1) && z === place(row, 2);
  };

  return (x, z, step) => {
    const rise = land(x / 420, z / 420);
    const height =
      9 +
      16 * rise +
      (14 + 12 * rise) * hills(x / 130, z / 130) +
      3.5 * knolls(x / 37, z / 37) +
      0.6 * roughness(x / 9, z / 9);
    const ground = Math.floor(height);
    const isShore = height < 1.8;
    const caveTop = step > 2 ? -Infinity : ground < 4 ? Math.min(ground, 0) - LAKE_BED : ground;
    const isLit = step === 1 && hasLamp(x, z);
    return (y) => {
      if (y >= ground) return y < 0 ? water : 0;
      if (y < caveTop && isTunnel(x, y, z))
        return isLit && y < ground - 6 && !isTunnel(x, y - 1, z) ? lamp : 0;
      const depth = ground - y;
      if (depth <= step) return isShore ? sand : grass;
      if (depth <= 2 + step) return isShore ? sand : earth;
      return depth < 7 ? stone : wetStone;
    };
  };
});
