import { PackedModules } from "./packed-modules.ts";

new PackedModules(__filename).load("cli/survey/worker.ts");
