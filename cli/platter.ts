#!/usr/bin/env node
import { loadProgram } from "./load-program.ts";

// This file is built as CommonJS, which Node starts sooner than a module.
const { main, processTerminal } = loadProgram(__dirname, require).program;
// All output is synchronous, so there is nothing to wait for.
void main(process.argv.slice(2), processTerminal()).then((code) => process.exit(code));
