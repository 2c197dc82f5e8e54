import { UsageError } from "../../codecs/errors.ts";
import { isObject } from "../../codecs/json.ts";
import { encodeStructures, joinStructures } from "../../codecs/structure-bytes.ts";
import { JsonDocument } from "../../formats/access/dump/json-document.ts";
import { imageOfDump, isDump } from "../../formats/access/dump/read.ts";
import { structureNamed } from "../../formats/registry.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { forceFlag, writeBinary } from "../output.ts";
import { layoutOptions, sayStructureNotes, structureFlags } from "../structure-flags.ts";
import type { Terminal } from "../terminal.ts";
import { inputName, openInput } from "../text-input.ts";

const ownFlags = {
  as: { type: "string", describe: "The structure that hand-written JSON describes" },
  output: { type: "string", alias: "o", required: true, describe: "The file to write, or - for stdout" },
  force: forceFlag,
  charset: { type: "string", describe: "With --as: the character set of the structure's text" },
} as const;

function encodeStructure(json: unknown, path: string, flags: FlagValues<typeof ownFlags>, terminal: Terminal): void {
  const [first] = [json].flat();
  const name = flags.as ?? (isObject(first) ? first.$structure : undefined);
  if (typeof name !== "string")
    throw new UsageError(`${inputName(path)} is no dump of an image and names no structure; give --as STRUCTURE`);
  const layout = structureNamed(name);
  const structures = encodeStructures(json, layout, layoutOptions(layout, flags, terminal));
  writeBinary([joinStructures(structures)], flags, terminal, [path]);
  if (structures.length > 0)
    sayStructureNotes(
      layout,
      structures.map(({ bytes }) => bytes),
      structures[0].options,
      terminal,
    );
}

export default command({
  operands: "JSON",
  flags: { ...ownFlags, ...structureFlags } as typeof ownFlags,
  examples: [
    ["encode samples/bank.json -o bank.img", "The image that a dump describes"],
    [
      "encode samples/structures/os3.rib.json --as os3.rib -o rib.bin",
      "One structure; what the JSON leaves out takes its default",
    ],
  ],
  run([path], flags, terminal): ExitCode {
    const document = new JsonDocument(openInput(path, terminal), inputName(path));
    if (!isDump(document.value)) encodeStructure(document.value, path, flags, terminal);
    else if (flags.as !== undefined)
      throw new UsageError(`${inputName(path)} is the dump of a whole image; leave out --as`);
    else {
      const progress = terminal.progress("Encoding", document.size);
      document.onProgress = progress.update;
      writeBinary(imageOfDump(document.value, structureNamed), flags, terminal, [path]);
      progress.stop();
    }
    return 0;
  },
});
