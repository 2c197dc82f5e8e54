import { provisional } from "../../../codecs/evidence.ts";
import { u16 } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { inTapeReader } from "./evidence.ts";

/** First words of an entry, in place of the start of a name. */
export const DELETED_MARK = 0x0000;
export const END_MARK = 0xffff;

/** Source, object, load module and user file. */
export const FILE_TYPES: readonly string[] = ["SC", "OB", "LM", "UF"];

/** Provisional: backups have the catalogue in "segment 8", and one real disc has a directory at sector 8. */
export const CATALOGUE_SECTOR = 7;

export const directoryEntry = layout(
  "p800.directory-entry",
  {
    title: "An entry of a user's directory; the first holds the user's name",
    source: inTapeReader,
    size: 16,
    sample: { name: "MAIN", type: "SC", words: [16, 0, 0, 0] },
  },
  {
    name: text(6, "File name; a first word of 0000 marks a deleted entry, and FFFF the end", inTapeReader),
    type: text(2, "SC, OB, LM or UF", inTapeReader),
    words: array(
      4,
      u16("One of these leads to the file's first granule", provisional("we write it first, and read it from any")),
    ),
  },
);

export const catalogueEntry = layout(
  "p800.catalogue-entry",
  {
    title: "An entry of the catalogue of users",
    source: provisional(
      "Datamuseum.dk's account of backup tapes names a user and a pointer to the directory, and gives no places",
    ),
    size: 16,
    sample: { user: "SYSTEM", directory: 8 },
  },
  {
    user: text(8, "User name; a first word of FFFF marks the end", provisional("as wide as in a directory")),
    directory: u16("The logical sector at which the user's directory starts", provisional("its place is not known")),
    spare: array(3, u16("Unused", provisional("fills the entry to the size of a directory's"))),
  },
);
