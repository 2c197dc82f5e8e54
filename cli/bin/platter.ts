#!/usr/bin/env node
// Picks the script to load. Compiling one takes longer than listing a diskette, so the reading commands have a smaller one.
import { createRequire } from "node:module";
import { valuesOfFlag } from "../early-flags.ts";
import { READING_COMMANDS } from "./reading-commands.ts";

const [name, ...args] = process.argv.slice(2);
const isReading = READING_COMMANDS.some((own) => own === name) && !args.includes("--help") && !args.includes("-h");
// The names in reading.js are shortened, which would spoil a stack trace.
const script = isReading && process.env.PLATTER_DEBUG === undefined ? "./reading.js" : "./program.js";
// Each script has a copy of the library in it. A plugin imports the package's modules, so the command must use those too.
const MODULES: string = "../cli/bin/program.js";

if (valuesOfFlag("--plugin", args).length > 0) void import(MODULES);
else createRequire(import.meta.url)(script);
