import { readUint } from "../../../codecs/bytes.ts";
import { blockExtent, oddClosingMarks } from "../../media/blocks.ts";
import { Findings, type Lost, type Rule } from "../../media/findings.ts";
import { blockNumberAfter, COUNTS } from "../../media/labels/block-numbers.ts";
import { fieldsIn, findLabel, millionsIn, numberIn, numberLength, type Label } from "../../media/labels/label.ts";
import { blockNumber, fileLabel1, fileLabel2 } from "../../media/labels/layouts.ts";
import { isContinued, type FilePart, type LabelledVolume } from "../../media/labels/volume.ts";
import { BLOCK_COUNTS } from "../../media/labels/write.ts";
import { sectionNumber, type LabelledFile, type LabelledPart } from "./files.ts";
import { rules } from "./rules.ts";

type Report = (rule: Rule, offset: number, message: string, lost?: Lost) => void;

/** What an earlier use left beyond the end is usually part of a file, and that is no fault of the volume. */
function reporter(findings: Findings, { name }: LabelledFile, { volume, section }: FilePart): Report {
  if (section.isBeyondEnd) return () => undefined;
  return (rule, offset, message, lost) => findings.add(rule, volume.tape, offset, message, { file: name, lost });
}

function checkAgreement({ volume: { form }, section: { headers, trailers } }: FilePart, report: Report): void {
  const [header1, trailer1] = [headers, trailers].map((group) => fieldsIn(group, fileLabel1, form));
  const [header2, trailer2] = [headers, trailers].map((group) => fieldsIn(group, fileLabel2, form));
  const pairs = [
    ["name", fileLabel1, header1?.name, trailer1?.name],
    ["record format", fileLabel2, header2?.format.code, trailer2?.format.code],
    ["record length", fileLabel2, header2?.recordLength, trailer2?.recordLength],
  ] as const;
  for (const [what, layout, before, after] of pairs) {
    const label = findLabel(trailers, layout);
    // A writer that learns the longest record only as it goes leaves the header's length at zero.
    const wasUnknown = before === 0 && header2?.format.code !== "F";
    if (label === undefined || before === undefined || before === after || wasUnknown) continue;
    const both = `${JSON.stringify(before)} in the header and ${JSON.stringify(after)} in ${label.identifier}`;
    report(rules.labelsDiffer, label.offset, `the ${what} is ${both}`);
  }
  if (header2?.format.name === null) {
    const offset = (findLabel(headers, fileLabel2)?.offset ?? 0) + fileLabel2.offsets.format;
    report(rules.unknownFormat, offset, `the record format ${JSON.stringify(header2.format.code)} is not known`);
  }
}

function checkGroups({ volume: { tape }, section }: FilePart, report: Report): void {
  const { headers, trailers, firstBlock, blocks } = section;
  const [start, end] = [tape.blockOffset(firstBlock), tape.blockOffset(firstBlock + blocks)];
  if (findLabel(headers, fileLabel1) === undefined)
    report(rules.lostLabel, headers[0]?.offset ?? start, "HDR1 is lost");
  else if (headers[headers.length - 1].block + 1 < firstBlock) {
    const offset = tape.blockOffset(headers[headers.length - 1].block + 1);
    report(rules.lostLabel, offset, "a block among the header labels is no label");
  }
  if (trailers.length === 0 && firstBlock + blocks === tape.blockCount) {
    report(
      rules.noTrailer,
      end,
      `the tape ends after ${blocks} of its blocks, with no trailer; there may have been more`,
    );
  } else if (findLabel(trailers, fileLabel1) === undefined) report(rules.lostLabel, end, "EOF1 is lost");
  if (section.hasWrongMarks) report(rules.wrongMarks, start, "its data does not lie between exactly two tape marks");
}

/** The rules that the labels alone decide. */
export function checkLabels(file: LabelledFile, findings: Findings): void {
  for (const [index, part] of file.parts.entries()) {
    const report = reporter(findings, file, part);
    const { tape } = part.volume;
    const [number, due] = [sectionNumber(part), index === 0 ? Infinity : sectionNumber(file.parts[index - 1]) + 1];
    if (number > due) {
      const message = `this is section ${number}, and the volume with section ${due} was not given; its records are missing`;
      report(rules.missingVolume, tape.blockOffset(part.section.firstBlock), message, {});
    }
    checkGroups(part, report);
    checkAgreement(part, report);
    if (part === file.parts[0] && file.loose.start === true) {
      const message = `this is section ${part.label?.volumeSequence}; the volume before it was not given`;
      report(rules.otherVolume, tape.blockOffset(part.section.firstBlock), message);
    }
    if (part === file.parts.at(-1) && isContinued(part.section)) {
      report(rules.otherVolume, part.section.trailers[0].offset, "it goes on on a volume that was not given");
    }
  }
}

export function checkVolume(volume: LabelledVolume, files: readonly LabelledFile[], findings: Findings): void {
  const { tape, labels, unlabelled, end } = volume;
  if (labels[0]?.identifier !== "VOL1") findings.add(rules.noVolumeLabel, tape, 0, "the first block is not VOL1");
  if (!volume.isClosed && volume.sections.at(-1)?.trailers.length !== 0) {
    const message = "the tape ends with no double tape mark; there may have been more files";
    findings.add(rules.notClosed, tape, tape.payload.size, message);
  }
  const marks = oddClosingMarks(tape);
  if (marks !== undefined) findings.add(rules.markRun, tape, tape.payload.size, marks);
  for (const index of unlabelled) {
    const { firstBlock, blocks } = tape.tapeFiles[index];
    const [rule, where] =
      index < end ? [rules.unlabelled, "has no labels"] : [rules.beyondEnd, "lies beyond the volume's end"];
    const message = `tape file ${index + 1}, of ${blocks} blocks, ${where}; --tape-file ${index + 1} extracts it`;
    findings.add(rule, tape, tape.blockOffset(firstBlock), message);
  }
  const parts = files.flatMap((file) => file.parts).filter((part) => part.volume === volume);
  checkSequence(
    parts.sort((left, right) => left.section.firstBlock - right.section.firstBlock),
    findings,
  );
}

function checkSequence(parts: readonly LabelledPart[], findings: Findings): void {
  let before: number | undefined;
  for (const { volume, section, label } of parts) {
    const offset = section.headers[0]?.offset ?? volume.tape.blockOffset(section.firstBlock);
    const number = numberIn(label?.fileSequence);
    if (section.isBeyondEnd) {
      const whole = section.headers.length > 0 && section.trailers.length > 0;
      const message = `${whole ? "the file" : "part of the file"} "${label?.name ?? ""}" lies beyond the volume's end`;
      findings.add(rules.beyondEnd, volume.tape, offset, message, { cause: offset });
    } else if (before !== undefined && before > 0 && number !== undefined && number !== before + 1) {
      findings.add(rules.sequence, volume.tape, offset, `file number ${number} follows number ${before}`);
    }
    before = number;
  }
}

/** The trailer label whose block count is wrong, if there is one. */
export function wrongCount({ volume, section }: FilePart): { label: Label; stated: number } | undefined {
  const label = findLabel(section.trailers, fileLabel1);
  const fields = fieldsIn(section.trailers, fileLabel1, volume.form);
  const [count, millions] = [numberIn(fields?.blockCount), fields && millionsIn(fields)];
  if (label === undefined || count === undefined) return undefined;
  const stated = count + (millions ?? Math.floor(section.blocks / BLOCK_COUNTS)) * BLOCK_COUNTS;
  return stated === section.blocks ? undefined : { label, stated };
}

/** Whether a trailer's count vouches for blocks that are gone. Block numbers that follow on show that none is. */
function lacksBlocks({ volume, section }: FilePart, stated: number): boolean {
  if (stated <= section.blocks) return false;
  const slips = new Findings();
  checkBlockNumbers(volume, slips);
  return !volume.form.isNumbered || slips.list().length > 0;
}

export function noteUnknownFormat(file: LabelledFile, findings: Findings): void {
  const [part] = file.parts;
  if (file.formatSource !== "nobody" || part.section.blocks === 0) return;
  const message = "there is no HDR2, so each block is a record; --record-length or --record-format divides them";
  reporter(findings, file, part)(rules.noFormat, part.volume.tape.blockOffset(part.section.firstBlock), message);
}

/** The rules that the number and lengths of a file's blocks decide. */
export function checkBlocks(file: LabelledFile, findings: Findings): void {
  for (const part of file.parts) {
    const report = reporter(findings, file, part);
    const { volume, section } = part;
    const wrong = wrongCount(part);
    if (wrong !== undefined) {
      const message = `${wrong.label.identifier} counts ${wrong.stated} blocks, but there are ${section.blocks}`;
      report(
        rules.blockCount,
        wrong.label.offset + fileLabel1.offsets.blockCount,
        message,
        lacksBlocks(part, wrong.stated) ? {} : undefined,
      );
    }
    const longest = file.format.blockLength;
    for (let block = section.firstBlock; longest > 0 && block < section.firstBlock + section.blocks; block++) {
      const { offset, length } = blockExtent(volume.tape, block);
      if (length - numberLength(volume.form) <= longest) continue;
      report(rules.longBlock, offset, `a block has ${length} bytes, but HDR2 allows ${longest}`);
      break;
    }
  }
}

/** Only the count is checked, since how the tape-mark counter wraps is not known. One slip gives one finding. */
export function checkBlockNumbers({ tape, form, end }: LabelledVolume, findings: Findings): void {
  let slip = 0;
  for (const [marks, { firstBlock, blocks }] of form.isNumbered ? tape.tapeFiles.slice(0, end).entries() : []) {
    for (let block = firstBlock; block < firstBlock + blocks; block++) {
      const { offset, length } = blockExtent(tape, block);
      if (length < blockNumber.size) continue;
      const found = readUint(tape.payload.read(offset, blockNumber.size), 0, blockNumber.size) % COUNTS;
      const expected = blockNumberAfter(block, marks) % COUNTS;
      if (found !== expected && found !== expected + slip) {
        findings.add(rules.blockNumber, tape, offset, `a block has the number ${found} where ${expected} is due`);
      }
      slip = found - expected;
    }
  }
}
