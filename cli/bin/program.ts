// Runs the command line of this process.
import { main } from "../main.ts";
import { processTerminal } from "../process-terminal.ts";

// All output is synchronous, so there is nothing to wait for.
void main(process.argv.slice(2), processTerminal()).then((code) => process.exit(code));
