#!/usr/bin/env node
import { existsSync } from "node:fs";

// A package comes built; a fresh checkout does not.
const main = new URL("../../lib/cli/main.js", import.meta.url);
if (!existsSync(main)) await import(new URL("../../scripts/build.js", import.meta.url).href);
await import(main.href);
