import { expect, test } from "bun:test";
import { Texture } from "minamo";
import { consoleLog } from "../../engine/ecs/unknown-options.ts";

const image = { width: 1, height: 1, data: new Uint8Array(4) };

test("an unknown option is refused, and one that is put on the image is warned of", () => {
  expect(() => new Texture(image, { repeat: [2, 2] })).toThrow('no field "repeat"');
  expect(new Texture({ ...image, filter: "nearest" }).options.filter).toBe("linear");
  expect(consoleLog.warnings.pop()).toContain('"filter" on its image');
});
