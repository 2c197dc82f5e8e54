import { rulesOf } from "../../media/findings.ts";

const rule = rulesOf("record-file", "the record format that was given");

export const rules = {
  block: rule("bad-record", "error", "Some bytes do not follow the record format"),
  span: rule("broken-span", "error", "A spanned record lacks its first or last segment"),
  descriptors: rule("other-descriptors", "note", "The lengths of the records are not in IBM's form"),
  unsureDescriptors: rule("unsure-descriptors", "warning", "Too few records bear out the form of their lengths"),
} as const;
