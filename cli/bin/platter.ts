#!/usr/bin/env node
import { valuesOfFlag } from "../early-flags.ts";
import { PackedModules } from "./packed-modules.ts";

// The pack has a copy of the library in it. A plugin imports the package's modules, so the command must use those too.
const UNPACKED: string = "../node/program.js";

if (valuesOfFlag("--plugin", process.argv.slice(3)).length > 0) void import(UNPACKED);
else new PackedModules(__filename).load("cli/bin/program.ts");
