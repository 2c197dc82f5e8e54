import { plural } from "../../../codecs/wording.ts";
import type { Rule } from "../../media/findings.ts";
import { logRules } from "../rules.ts";
import { filesLeftOpen, type FunctionLogReader } from "./function-reader.ts";

export interface LogFinding {
  readonly rule: Rule;
  readonly block: number;
  readonly message: string;
}

/** What keeps a function log from being whole. `sealedAt` is where its LRN or tape mark says that it ends. */
export function faultOf(reader: FunctionLogReader, sealedAt: number | undefined): LogFinding | undefined {
  const { certified } = reader;
  if (reader.isForeign) {
    return {
      rule: logRules.foreign,
      block: 1,
      message: "no block has Platter's provisional certification, so the log is not read",
    };
  }
  const open = filesLeftOpen(reader);
  if (reader.garbled !== undefined) {
    return { rule: logRules.damaged, block: reader.garbled, message: `block ${reader.garbled} holds no known record` };
  }
  const next = certified + 1;
  const lost = Math.max(reader.strandedBlocks(), (sealedAt ?? 0) - next);
  if (lost > 0 || (sealedAt ?? 0) > certified) {
    const after = lost > 0 ? `, so the ${lost} after it cannot be used` : "";
    return { rule: logRules.damaged, block: next, message: `block ${next} is damaged${after}` };
  }
  if (open === 0 && !reader.isTorn && sealedAt === certified) return undefined;
  const end = reader.isTorn ? `with the torn block ${next}` : `after block ${certified}`;
  const message = `the log was not closed: it ends ${end}, with ${plural(open, "file")} open`;
  return { rule: logRules.unfinished, block: reader.isTorn ? next : Math.max(1, certified), message };
}
