// `minamo/testing`: runs a game under Bun, with no browser.
export type { Frame } from "./frame.ts";
export { createTestGame, type TestGame, type TestGameOptions } from "./test-game.ts";
