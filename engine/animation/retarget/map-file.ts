import { decodeText } from "../../assets/decode-text.ts";
import { describe, messageOf } from "../../ecs/messages.ts";
import type { BoneMap } from "./bones.ts";

const VERSION = 1;

export interface BoneMaps {
  source?: BoneMap;
  target?: BoneMap;
}

/** The text of a bone map file, which `parseBoneMaps` reads. */
export function writeBoneMaps(maps: BoneMaps): string {
  return `${JSON.stringify({ version: VERSION, ...maps }, null, 2)}\n`;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads what `writeBoneMaps` wrote, or any part of it. A bare map of bones is the target's. */
export function parseBoneMaps(file: Uint8Array | string): BoneMaps {
  const text = typeof file === "string" ? file : decodeText(file, () => {});
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace("\x1a", "").trim());
  } catch (error) {
    throw new Error(`it is not valid JSON (${messageOf(error)}).`);
  }
  if (!isRecord(parsed))
    throw new Error('it must be an object such as {"target": {"head": "Skull"}}.');
  const { version = VERSION, source = {}, target = {}, ...bare } = parsed;
  if (version !== VERSION)
    throw new Error(
      `it has the version ${describe(version)}; this engine reads version ${VERSION}.`,
    );
  if (!isRecord(source) || !isRecord(target))
    throw new Error('its "source" and "target" must be objects of joint names by bone.');
  return { source, target: { ...bare, ...target } };
}
