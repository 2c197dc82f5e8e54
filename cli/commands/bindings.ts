import { dirname, join } from "node:path";
import { BINDING_LANGUAGES, bindings } from "../../codecs/bindings/index.ts";
import { plural } from "../../codecs/wording.ts";
import { command, type ExitCode } from "../command.ts";
import { forceFlag, linesText, makeFolder, writeFiles } from "../output.ts";
import { knownLayouts, ownStructureFlags } from "../own-structures.ts";

export default command({
  operands: "",
  flags: {
    language: { type: "string", required: true, choices: BINDING_LANGUAGES, describe: "What to write" },
    output: { type: "string", alias: "o", required: true, describe: "The folder to write into" },
    force: forceFlag,
    ...ownStructureFlags,
  },
  examples: [
    ["bindings --language c -o include", "A C header for each structure"],
    ["bindings --language python -o python", "The Python package platter_formats"],
  ],
  run(_operands, { language, output, force, ...flags }, terminal): ExitCode {
    const { files, leftOut, partlyRaw } = bindings(knownLayouts(flags, terminal), language);
    const omissions = [
      ...leftOut.map(({ structure, reason }) => `left out: ${structure}: ${reason}`),
      ...partlyRaw.map(({ structure, reason }) => `in part: ${structure}: ${reason}`),
    ];
    const texts = omissions.length === 0 ? [...files] : [...files, ["LEFT-OUT.txt", linesText(omissions)]];
    for (const folder of new Set([output, ...texts.map(([name]) => dirname(join(output, name)))])) makeFolder(folder);
    writeFiles(
      texts.map(([name, text]) => ({ path: join(output, name), chunks: [Buffer.from(text)] })),
      force,
    );
    for (const line of omissions) terminal.say(line);
    terminal.say(`wrote ${plural(texts.length, "file")} to ${output}`);
    return 0;
  },
});
