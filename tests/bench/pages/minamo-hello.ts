import { start } from "minamo";
import hello from "../../../examples/hello.ts";

await start(hello);
