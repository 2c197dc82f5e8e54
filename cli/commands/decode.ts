import { latin1 } from "../../codecs/charsets.ts";
import { UsageError } from "../../codecs/errors.ts";
import { dumpOf } from "../../formats/api/dump.ts";
import { decodeRecords } from "../../formats/api/memory/records.ts";
import { structuresText, type DecodedStructures } from "../../formats/api/memory/structures.ts";
import { openImage } from "../../formats/api/open.ts";
import { decodeStructure } from "../../formats/api/structures.ts";
import { LARGEST_IMAGE } from "../../formats/media/source.ts";
import { unwrap } from "../../formats/media/wrappers/unwrap.ts";
import { WORD_ORDERS } from "../../formats/records/listings/hex-listing.ts";
import type { MemoryDump } from "../../formats/records/listings/listing.ts";
import { parseHexListing, readListing, type ListingOptions } from "../../formats/records/listings/read-listing.ts";
import { layoutNamed } from "../../formats/registry.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { sayIdle, sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, mediumOptions, openMedium, readOptions } from "../images.ts";
import { addressing, memoryFlags } from "../memory-flags.ts";
import { sayReading, sayRemarks } from "../messages.ts";
import { isGiven } from "../option-flags.ts";
import { isStdout, outputFlags, writeOutput } from "../output.ts";
import { knownLayouts, ownStructureFlags } from "../own-structures.ts";
import { readLayout, rowFlags } from "../row-flags.ts";
import { layoutOptions, ownOptionFlags, structureFlags } from "../structure-flags.ts";
import type { Terminal } from "../terminal.ts";
import { inputName, openInput, readText } from "../text-input.ts";

const ownFlags = {
  as: { type: "string", describe: "Read this structure, not a whole image; platter structures lists them" },
  offset: { type: "integer", describe: "With --as or --layout: the byte at which it starts, such as 512 or 0x200" },
  sector: {
    type: "string",
    describe:
      "With --as: the sector of an image in which it starts, numbered as findings do, or as CYLINDER/HEAD/SECTOR",
  },
  count: {
    type: "integer",
    minimum: 1,
    describe: "With --as or --layout: read this many, one after the other, into an array",
  },
  layout: { ...rowFlags.layout, describe: "Read records with this layout, not a whole image" },
  ...memoryFlags,
  hex: { type: "boolean", describe: "The file is a listing: a mainframe's, one by xxd, od or hexdump, or bare hex" },
  wordOrder: {
    type: "string",
    choices: WORD_ORDERS,
    describe: "With --hex: whether a word's first digits are its first byte (big) or its last (little)",
  },
  spans: { type: "boolean", describe: "Add each field's byte range and evidence" },
  ...ownStructureFlags,
  ...outputFlags,
  ...imageFlags,
} as const;

/** `--sector` is newer than users' own structures, so one that has such an option keeps the flag. */
const takenFlags = Object.fromEntries(
  Object.entries(ownFlags).filter(([name]) => !(name in structureFlags) && name !== "sector"),
);

const GLANCE = 1024;

type Given = FlagValues<typeof ownFlags>;

function listingOptions(path: string, flags: Given, terminal: Terminal): ListingOptions {
  const saying =
    (kind: string) =>
    (message: string): void =>
      terminal.say(`${kind}: ${inputName(path)}: ${message}`);
  return { order: flags.wordOrder, warn: saying("warning"), note: saying("note") };
}

function memoryIn(path: string, flags: Given, terminal: Terminal, words: boolean): Uint8Array | MemoryDump {
  const options = listingOptions(path, flags, terminal);
  if (flags.hex) return readListing(readText(path, terminal), inputName(path), { ...options, words });
  const { file: source, faults } = unwrap(openInput(path, terminal), inputName(path), mediumOptions(flags));
  for (const { message } of faults) options.warn?.(message);
  if (source.size > LARGEST_IMAGE)
    throw new UsageError(`${path} has ${source.size} bytes; the limit is ${LARGEST_IMAGE}`);
  return source.read(0, source.size);
}

function give({ values, ...remarks }: DecodedStructures, flags: Given, terminal: Terminal): void {
  const isOne = flags.count === undefined && !flags.scan;
  writeOutput(structuresText(values(), isOne), flags, terminal);
  sayRemarks(remarks, terminal);
}

function looksPrinted(dump: Uint8Array): boolean {
  return /^[\t-\r -~]*\n[\t-\r -~]*$/.test(latin1.decode(dump.subarray(0, GLANCE)));
}

function decodeAs(path: string, name: string, flags: Given, terminal: Terminal): void {
  const layout = layoutNamed(name, knownLayouts(flags, terminal));
  const options = layoutOptions(layout, flags, terminal);
  const { offset, count, spans } = flags;
  const request = { offset, count, spans, options, name: inputName(path), medium: mediumOptions(flags) };
  const dump = memoryIn(path, flags, terminal, layout.declaration.words !== undefined);
  const { scan, follow, sector } = flags;
  if (scan && dump instanceof Uint8Array && looksPrinted(dump))
    terminal.say(`note: ${inputName(path)} is lines of text; if it is a listing of memory, give --hex`);
  // The wrappers are off by now.
  const onImage = sector !== undefined &&
    options.sector === undefined && {
      sector,
      volume: readOptions(flags, terminal),
      medium: { ...request.medium, member: undefined },
    };
  give(decodeStructure(dump, layout, { ...request, ...addressing(flags), scan, follow, ...onImage }), flags, terminal);
}

function decodeByLayout(path: string, flags: Given, terminal: Terminal): void {
  const stray = (["as", "sector", "scan", "follow", "spans"] as const).find((name) => isGiven(flags[name]));
  if (stray !== undefined) throw new UsageError(`--${stray} is for a structure, and cannot go with --layout`);
  const { layout = {} as never, layoutName } = readLayout(flags.layout, terminal);
  const { offset, count, system, charset } = flags;
  const request = { ...addressing(flags), offset, count, system, charset, name: inputName(path), layoutName };
  give(decodeRecords(memoryIn(path, flags, terminal, false), layout, request), flags, terminal);
}

function decodeWhole(path: string, flags: Given, terminal: Terminal): void {
  if (flags.offset !== undefined || flags.count !== undefined)
    throw new UsageError("--offset and --count need --as STRUCTURE or --layout FILE");
  const stray = ["sector", ...Object.keys(memoryFlags)].find((name) => isGiven(flags[name as keyof Given]));
  if (stray !== undefined) throw new UsageError(`--${stray} needs --as STRUCTURE`);
  const medium = flags.hex
    ? openImage(
        parseHexListing(readText(path, terminal), inputName(path), listingOptions(path, flags, terminal)),
        inputName(path),
        mediumOptions(flags),
      )
    : openMedium(path, flags, terminal);
  const progress =
    isStdout(flags) && terminal.isInteractive ? undefined : terminal.progress("Decoding", medium.payload.size);
  const dump = dumpOf(medium, readOptions(flags, terminal), { spans: flags.spans, onProgress: progress?.update });
  const { volumes } = dump;
  sayIdleImageFlags(flags, [medium], [volumes.system], terminal);
  const ofStructures = ["structures", ...Object.keys(structureFlags).filter((name) => !(name in imageFlags))];
  sayIdle(flags, ofStructures, "it is for one structure, and there is no --as", terminal);
  writeOutput(dump.chunks, flags, terminal);
  progress?.stop();
  sayRemarks(dump, terminal);
  if (medium.wrapping !== undefined)
    terminal.say(`note: the dump is of the image inside ${inputName(path)}, and encodes to that, with no wrapper`);
  sayReading(volumes, terminal);
}

export default command({
  operands: "FILE",
  flags: { ...ownFlags, ...structureFlags } as typeof ownFlags,
  moreFlags: (args, terminal) => ownOptionFlags(args, takenFlags, terminal),
  examples: [
    ["decode samples/bank.img -o bank.json", "A whole image, which encode turns back into the same bytes"],
    ["decode samples/bank.img --as toss.volume-label --spans", "One structure, with each field's place and evidence"],
    ["decode samples/core.lst --hex --as os3.rib --scan --follow", "Every RIB in a printed dump, with its areas"],
  ],
  run([path], flags, terminal): ExitCode {
    if (!flags.hex) sayIdle(flags, ["wordOrder"], "there is no --hex", terminal);
    // A dump is whole however damaged the image is, so findings do not fail it.
    if (flags.layout !== undefined) decodeByLayout(path, flags, terminal);
    else if (flags.as === undefined) decodeWhole(path, flags, terminal);
    else decodeAs(path, flags.as, flags, terminal);
    return 0;
  },
});
