import { createApp } from "minamo";
import { complaintOf } from "./misspelt.ts";

Object.assign(globalThis, { run: () => complaintOf(createApp()) });
