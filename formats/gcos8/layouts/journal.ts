import { ascii9 } from "../../../codecs/charsets.ts";
import { provisional } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { reserved, uniqueFileId } from "./fields.ts";

export const JOURNAL_MARK = "JRNL";
export const JOURNAL_VERSION = 1;

export type ImageKind = "before" | "after";

const OURS = provisional("the specification does not describe the journals");

export const journalHeader = layout(
  "gcos8.journal-header",
  {
    title: "Head of a journal entry; the control interval's words follow",
    source: OURS,
    words: 6,
    sample: { kind: "before", uniqueFileId: [1, 0o1225], interval: 7, length: 320 },
  },
  {
    mark: withDefault(text(4, `"${JOURNAL_MARK}"`, OURS, { charset: ascii9 }), JOURNAL_MARK),
    version: withDefault(uint(18, "Version of this format", OURS), JOURNAL_VERSION),
    kind: enumeration(uint(18, "Which image follows", OURS), { 1: "before", 2: "after" }),
    uniqueFileId: uniqueFileId(OURS),
    interval: uint(36, "The control interval's number, from 0", OURS),
    reserved: reserved(18, OURS),
    length: uint(18, "Words in the control interval", OURS),
  },
);
