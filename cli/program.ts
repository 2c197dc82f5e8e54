// The entry point of the bundle that `load-program.ts` loads.
export { main } from "./main.ts";
export { processTerminal } from "./process-terminal.ts";
