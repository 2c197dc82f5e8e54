import { workbenchPage } from "../../viewer/workbench/workbench-page.ts";
import { command, type ExitCode } from "../command.ts";
import { forceFlag, isStdout, writeOutput } from "../output.ts";

export default command({
  operands: "",
  flags: {
    output: { type: "string", alias: "o", required: true, describe: "The page to write" },
    force: forceFlag,
  },
  examples: [["workbench -o workbench.html", "A page that opens any image in a browser, with no network"]],
  run(_, flags, terminal): ExitCode {
    writeOutput([workbenchPage()], flags, terminal);
    if (!isStdout(flags)) terminal.say(`wrote ${flags.output}; open it in a browser, and drop an image on it`);
    return 0;
  },
});
