// Without labels only tape marks tell files apart, so one that is lost or left over concerns every later file.
import type { Packing } from "../../../codecs/words36.ts";
import { oddClosingMarks } from "../../media/blocks.ts";
import type { Findings } from "../../media/findings.ts";
import type { Tape } from "../../media/medium.ts";
import { rules } from "../rules.ts";
import { isWellFormed } from "./blocks.ts";
import { tapeFraming } from "./framing.ts";

function checkNumbering(tape: Tape, packing: Packing, findings: Findings): void {
  const last = tape.tapeFiles.findLastIndex(({ blocks }) => blocks > 0);
  for (const [index, { blocks, firstBlock }] of tape.tapeFiles.slice(0, Math.max(0, last)).entries()) {
    const say = (offset: number, message: string): void =>
      findings.add(
        rules.fileNumbers,
        tape,
        offset,
        `tape file ${index + 1} ${message}, the later files' numbers are too low`,
      );
    if (blocks === 0) say(tape.blockOffset(firstBlock), "is empty; if its blocks are lost");
    let place = 0;
    for (const block of tapeFraming(tape, index, packing).blocks())
      if (place++ > 0 && block.serial === 1 && isWellFormed(block))
        say(block.offset, "has a second block 1; if a tape mark is lost there");
  }
}

export function checkTapeMarks(tape: Tape, packing: Packing, isLabelled: boolean, findings: Findings): void {
  if (!isLabelled) checkNumbering(tape, packing, findings);
  const marks = oddClosingMarks(tape);
  if (marks !== undefined) findings.add(rules.fileNumbers, tape, tape.payload.size, marks);
  const last = tape.tapeFiles.at(-1);
  if (last === undefined || last.blocks === 0) return;
  const [rule, how] = last.terminated ? [rules.oneMark, "one tape mark, not two"] : [rules.openEnd, "no tape mark"];
  findings.add(rule, tape, tape.payload.size, `the tape ends with ${how}; there may have been more`);
}
