import { flag, uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { cdi, inCdi } from "./sources.ts";

const table = inCdi("A.1");

export const keyInformation = layout(
  "os3.key-information",
  {
    title: "Key information after a MIRAM imperative (CM$KEYIN)",
    source: cdi("A.1"),
    size: 2,
    sample: { duplicateKeyError: true, key2: true },
  },
  {
    duplicateKeyError: flag("A key that must be unique was repeated", table),
    keyChangeError: flag("A key that may not change was changed", table),
    undefined02: uint(1, "Undefined", table),
    key5: flag("It concerns key 5", table),
    key4: flag("It concerns key 4", table),
    key3: flag("It concerns key 3", table),
    key2: flag("It concerns key 2", table),
    key1: flag("It concerns key 1", table),
    duplicateKeyAhead: flag("The next record has the same key of reference", table),
    duplicateKeyCreated: flag("A key was repeated, as the file allows", table),
    keyedRecord: flag("The record last read is keyed", table),
    undefined13: uint(5, "Undefined", table),
  },
);
