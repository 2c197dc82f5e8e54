// The files of a tape, each perhaps between a header and a trailer label.
import { bcd } from "../../../codecs/charsets.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { wordsToText } from "../../../codecs/notations/word-text.ts";
import type { Packing } from "../../../codecs/words36.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import { blockExtent } from "../../media/blocks.ts";
import type { Findings } from "../../media/findings.ts";
import type { Tape, TapeFile } from "../../media/medium.ts";
import { HEADER_MARK, headerLabel, LABEL_WORDS, trailerLabel } from "../layouts/tape-labels.ts";
import { rules } from "../rules.ts";
import { standardFileIn, type FoundFile } from "./found-file.ts";
import { scoreOf, tapeFraming, type Framing } from "./framing.ts";
import { checkTapeMarks } from "./tape-marks.ts";
import { wordRecord, type Report } from "./word-file.ts";
import { readWords, structureIn } from "./words.ts";

/** The length of an IBM or ANSI label. */
const STANDARD_LABEL = 80;

export interface Label {
  readonly layout: Layout;
  readonly offset: number;
  readonly words: readonly number[];
}

export function labelIn(tape: Tape, file: TapeFile | undefined, packing: Packing): Label | undefined {
  if (file?.blocks !== 1 || packing.wordsIn(file.bytes) !== LABEL_WORDS) return undefined;
  const offset = tape.blockOffset(file.firstBlock);
  const words = readWords({ source: tape.payload, offset, packing }, 0, LABEL_WORDS);
  const text = wordsToText(words, bcd);
  const layout = text.startsWith(HEADER_MARK) ? headerLabel : /^ EO[FR] {2}/.test(text) ? trailerLabel : undefined;
  return layout && { layout, offset, words };
}

export function startsWithHeaderLabel(tape: Tape, packing: Packing): boolean {
  return labelIn(tape, tape.tapeFiles[0], packing)?.layout === headerLabel;
}

/** The serial of the reel, if a label gives it. */
export function reelOf(tape: Tape, packing: Packing): string {
  const label = labelIn(tape, tape.tapeFiles[0], packing);
  return label?.layout === headerLabel ? structureIn(headerLabel, label.words).reel.trim() : "";
}

function checkTrailer(trailer: Label, blocks: number, report: Report): void {
  const { identifier, nextReel } = structureIn(trailerLabel, trailer.words);
  const count = trailer.words[1];
  const inBcd = wordsToText([count], bcd);
  if (count !== blocks && Number(inBcd) !== blocks) {
    const stated = count > 2 ** 12 && /^ *\d+$/.test(inBcd) ? Number(inBcd) : count;
    report(
      rules.blockCount,
      trailer.offset,
      `the trailer label counts ${stated} blocks, but there are ${blocks}`,
      stated > blocks ? {} : undefined,
    );
  }
  if (identifier.endsWith("R"))
    report(
      rules.otherReel,
      trailer.offset,
      `it goes on on reel ${nextReel.trim() || "with no serial"}, as a file of its own`,
    );
}

/** Blocks that make no sense keep their place among the files, and come as words. */
function unreadableFile(file: FoundFile, framing: Framing): FoundFile {
  function* records(): Generator<RecordRun> {
    let number = 0;
    for (const block of framing.blocks()) yield wordRecord(++number, readWords(block, 0, block.room));
  }
  const message = `tape file ${framing.tapeFile} is not in standard system format, so each block is given as words`;
  return {
    ...file,
    framing: undefined,
    entry: { ...file.entry, organisation: "words", details: { ...file.entry.details, media: undefined } },
    records: (_report, deleted) => (deleted ? [] : records()),
    regions: (name) => [{ name, role: "data", file: name, gap: true, extents: [framing.extent] }],
    check: (report) => report(rules.asWords, framing.extent.offset, message),
  };
}

function withLabels(
  file: FoundFile,
  framing: Framing,
  blocks: number,
  packing: Packing,
  [header, trailer]: (Label | undefined)[],
): FoundFile {
  const fields = header && structureIn(headerLabel, header.words);
  const labelRegion = (name: string, { layout, offset }: Label): Region => ({
    name: `${name} ${layout === headerLabel ? "header" : "trailer"} label`,
    role: "system",
    file: name,
    layout,
    options: { packing: packing.name },
    extents: [{ offset, length: packing.sizeOf(LABEL_WORDS) }],
  });
  return {
    ...file,
    name: fields?.name.trim() || undefined,
    entry: { ...file.entry, details: { ...file.entry.details, created: fields?.created.trim() || undefined } },
    *regions(name, report) {
      for (const label of [header, trailer]) if (label !== undefined) yield labelRegion(name, label);
      yield* file.regions(name, report);
    },
    check(report) {
      file.check?.(report);
      const end = framing.extent.offset + framing.extent.length;
      if (trailer !== undefined) checkTrailer(trailer, blocks, report);
      else if (header !== undefined)
        report(rules.noTrailer, end, `no trailer label follows its ${blocks} blocks; there may have been more`);
    },
  };
}

function looksLikeLabels(tape: Tape, { firstBlock, blocks, bytes }: TapeFile, packing: Packing): boolean {
  const { length } = blockExtent(tape, firstBlock);
  return bytes === blocks * length && (length === STANDARD_LABEL || packing.wordsIn(length) === LABEL_WORDS);
}

/** A tape with no files keeps its serial in a nameless header label, whose trailer counts no blocks. */
export function isEmptyReel(tape: Tape, packing: Packing): boolean {
  const [header, trailer] = [0, 2].map((index) => labelIn(tape, tape.tapeFiles[index], packing));
  if (tape.blockCount !== 2 || header?.layout !== headerLabel || trailer?.layout !== trailerLabel) return false;
  const { name, created } = structureIn(headerLabel, header.words);
  return (name + created).trim() === "" && trailer.words[1] === 0;
}

/** `isForced`: no sound block was found anywhere, and the user has asked for whatever can be read. */
export function tapeContents(tape: Tape, packing: Packing, isForced: boolean, findings: Findings): FoundFile[] {
  const labels = tape.tapeFiles.map((file) => labelIn(tape, file, packing));
  const labelAt = (index: number, layout: Layout): Label | undefined =>
    labels[index]?.layout === layout ? labels[index] : undefined;
  checkTapeMarks(tape, packing, labels[0] !== undefined, findings);
  const last = labelAt(labels.length - 1, headerLabel);
  if (last !== undefined) findings.add(rules.noTrailer, tape, last.offset, "the tape ends after a header label");
  if (isEmptyReel(tape, packing)) return [];
  return tape.tapeFiles.flatMap((tapeFile, index) => {
    const around = [labelAt(index - 1, headerLabel), labelAt(index + 1, trailerLabel)];
    if (labels[index] !== undefined || (tapeFile.blocks === 0 && around[0] === undefined)) return [];
    const framing = tapeFraming(tape, index, packing);
    const isStandard = isForced || tapeFile.blocks === 0 || scoreOf(framing) > 0;
    if (!isStandard && around.every((label) => label === undefined) && looksLikeLabels(tape, tapeFile, packing)) {
      const message = `tape file ${index + 1} is not in standard system format, so it is not listed`;
      findings.add(rules.foreign, tape, framing.extent.offset, message, { cause: index });
      return [];
    }
    const file = standardFileIn(tape, framing, { tapeFile: index + 1 });
    const found = withLabels(
      isStandard ? file : unreadableFile(file, framing),
      framing,
      tapeFile.blocks,
      packing,
      around,
    );
    return { ...found, isNumbered: tapeFile.blocks > 0 };
  });
}
