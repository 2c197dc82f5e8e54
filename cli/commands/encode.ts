import { PlatterError, UsageError } from "../../codecs/errors.ts";
import { isObject } from "../../codecs/json.ts";
import { optionFlag } from "../../codecs/options.ts";
import { encodeStructure } from "../../formats/api/structures.ts";
import { openAnyhow } from "../../formats/api/volumes.ts";
import { JsonDocument } from "../../formats/dump/json-document.ts";
import { imageOfDump, isDump } from "../../formats/dump/read.ts";
import { openImageFile } from "../../formats/host.ts";
import { flat } from "../../formats/media/containers/flat.ts";
import { isPlainFile } from "../../formats/media/host/companions.ts";
import { HELD_IMAGE } from "../../formats/media/host/scratch.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { layoutNamed, structureNamed, systems } from "../../formats/registry.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { sayOtherContainer } from "../endings.ts";
import { sayRemarks } from "../messages.ts";
import { commandScratch, keptOpen } from "../open-files.ts";
import { isGiven } from "../option-flags.ts";
import { forceFlag, writeBinary } from "../output.ts";
import { knownLayouts, ownStructureFlags } from "../own-structures.ts";
import { layoutOptions, ownOptionFlags, structureFlags } from "../structure-flags.ts";
import type { Terminal } from "../terminal.ts";
import { inputName, openInput } from "../text-input.ts";

const ownFlags = {
  as: { type: "string", describe: "The structure that hand-written JSON describes" },
  output: { type: "string", alias: "o", required: true, describe: "The file to write, or - for stdout" },
  force: forceFlag,
  charset: { type: "string", describe: "With --as: the character set of the structure's text" },
  ...ownStructureFlags,
} as const;

function encodeAs(json: unknown, path: string, flags: FlagValues<typeof ownFlags>, terminal: Terminal): void {
  const [first] = [json].flat();
  const name = flags.as ?? (isObject(first) ? first.$structure : undefined);
  if (typeof name !== "string")
    throw new UsageError(`${inputName(path)} is no dump of an image and names no structure; give --as STRUCTURE`);
  const layout = layoutNamed(name, knownLayouts(flags, terminal));
  const { bytes, warnings, notes } = encodeStructure(json, layout, layoutOptions(layout, flags, terminal));
  writeBinary([bytes], flags, terminal);
  if ((containerForOutput(flags.output) ?? flat) !== flat)
    terminal.say(`warning: ${flags.output} is named like an image, but holds only the bytes of ${layout.name}`);
  sayRemarks({ warnings: warnings.map((warning) => `${inputName(path)}: ${warning}`), notes }, terminal);
}

/** The heading only repeats what the regions say, so an edit to it alone changes nothing. */
function sayOtherName({ volume, system }: Record<string, unknown>, output: string, terminal: Terminal): void {
  if (typeof volume !== "string" || !systems.some(({ name }) => name === system) || !isPlainFile(output)) return;
  try {
    const medium = keptOpen(output, openImageFile(output));
    const [{ name }] = openAnyhow(medium, { system: String(system) }).summaries;
    if (name !== volume)
      terminal.say(`note: the volume is named ${name}, as its label says; "volume": "${volume}" is only a heading`);
  } catch (error) {
    // A dump may describe an image that cannot be opened.
    if (!(error instanceof PlatterError)) throw error;
  }
}

function encodeDump(
  document: JsonDocument,
  dump: Record<string, unknown>,
  path: string,
  flags: FlagValues<typeof ownFlags>,
  terminal: Terminal,
): void {
  if (flags.as !== undefined) throw new UsageError(`${inputName(path)} is the dump of a whole image; leave out --as`);
  const warn = (message: string): void => terminal.say(`warning: ${inputName(path)}: ${message}`);
  const idle = ["charset", "structures", ...Object.keys(structureFlags)].filter((name) =>
    isGiven(flags[name as "charset"]),
  );
  for (const name of idle) warn(`${optionFlag(name)} is not used, since a dump holds its own options`);
  const progress = terminal.progress("Encoding", document.size);
  document.onProgress = progress.update;
  writeBinary(imageOfDump(dump, structureNamed, warn, commandScratch(HELD_IMAGE)), flags, terminal);
  progress.stop();
  sayOtherContainer(flags.output, containerNamed(String(dump.container)), terminal);
  sayOtherName(dump, flags.output, terminal);
}

export default command({
  operands: "JSON",
  flags: { ...ownFlags, ...structureFlags } as typeof ownFlags,
  moreFlags: (args, terminal) => ownOptionFlags(args, ownFlags, terminal),
  examples: [
    ["encode samples/bank.json -o bank.img", "The image that a dump describes"],
    [
      "encode samples/structures/os3.rib.json --as os3.rib -o rib.bin",
      "One structure; what the JSON leaves out takes its default",
    ],
  ],
  run([path], flags, terminal): ExitCode {
    const document = new JsonDocument(openInput(path, terminal), inputName(path));
    if (!isDump(document.value)) encodeAs(document.value, path, flags, terminal);
    else encodeDump(document, document.value, path, flags, terminal);
    return 0;
  },
});
