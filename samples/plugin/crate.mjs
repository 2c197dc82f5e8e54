// The crate, an invented container: a heading, and then each sector after a mark that says whether it was read well.
import { Findings, InputError } from "platter";
import { concatBytes, equalBytes, fromHex, iso646, toHex } from "platter/codecs";
import { memorySource } from "platter/media";

/** @import { Rule } from "platter" */
/** @import { ByteSource, DiskContainer, Flaw } from "platter/media" */

const HEADING = iso646.encode("CRATE 1\n");
const SECTOR = 64;
const SLOT = 1 + SECTOR;

const source = "A crate, in the example's README";

/** @satisfies {Record<string, Rule>} */
const rules = {
  heading: { id: "crate.bad-heading", severity: "warning", summary: "The heading is wrong", source },
  cut: { id: "crate.cut", severity: "error", summary: "The file ends inside a sector", source },
};

/** @param {ByteSource} file */
const hasHeading = (file) => equalBytes(file.read(0, HEADING.length), HEADING);

/** @param {number} sector */
const markOffset = (sector) => HEADING.length + sector * SLOT;

/**
 * @param {Uint8Array} marks
 * @param {ByteSource} payload
 */
function* slots(marks, payload) {
  for (const [sector, mark] of marks.entries())
    yield concatBytes([Uint8Array.of(mark), payload.read(sector * SECTOR, SECTOR)]);
}

/** @type {DiskContainer} */
export const crate = {
  kind: "disk",
  name: "crate",
  title: "crate",
  endings: [".crate"],
  marksDamage: true,
  isEvident: hasHeading,
  objection: (file) => (hasHeading(file) ? undefined : 'no "CRATE 1" at offset 0'),

  open(name, file) {
    const count = Math.max(0, Math.floor((file.size - HEADING.length) / SLOT));
    const marks = Uint8Array.from({ length: count }, (_, sector) => file.read(markOffset(sector), 1)[0]);
    const sectors = Array.from(marks, (_, sector) => file.read(markOffset(sector) + 1, SECTOR));
    const [heading, tail] = [file.read(0, HEADING.length), file.read(markOffset(count), SLOT)];

    const findings = new Findings();
    if (!hasHeading(file)) findings.addInFile(rules.heading, name, 0, 'the file does not start "CRATE 1"');
    if (tail.length > 0) findings.addInFile(rules.cut, name, markOffset(count), `the file ends inside sector ${count}`);
    /** @type {Flaw[]} */
    const flaws = [];
    for (const [sector, mark] of marks.entries())
      if (mark !== 0) flaws.push({ kind: "bad", offset: sector * SECTOR, length: SECTOR, place: `sector ${sector}` });

    return {
      kind: "disk",
      name,
      container: crate,
      description: `crate of ${count} sectors`,
      file,
      payload: memorySource(concatBytes(sectors)),
      geometry: undefined,
      flaws,
      fileOffset: (offset) => markOffset(Math.floor(offset / SECTOR)) + 1 + (offset % SECTOR),
      findings: () => findings.list(),
      // Every byte that is not payload, even a wrong one, so that `assemble` can give the same file back.
      frames: () => [{ heading: toHex(heading), marks: toHex(marks), tail: toHex(tail) }],
    };
  },

  assemble([frame], payload) {
    // The frame comes from a dump, which someone may have edited.
    const [heading, marks, tail] = ["heading", "marks", "tail"].map((key) => {
      const hex = Object(frame)[key];
      const bytes = typeof hex === "string" ? fromHex(hex) : undefined;
      if (bytes === undefined) throw new InputError(`the crate's frame needs "${key}", in hex`);
      return bytes;
    });
    if (marks.length * SECTOR !== payload.size) throw new InputError("the crate's frame needs a mark for each sector");
    return [heading, ...slots(marks, payload), tail];
  },

  write(payload, _geometry, flaws) {
    if (payload.size % SECTOR !== 0)
      throw new InputError(`a crate holds sectors of ${SECTOR} bytes, and this disk has ${payload.size} bytes`);
    const marks = new Uint8Array(payload.size / SECTOR);
    for (const { kind, offset, length } of flaws)
      if (kind !== "deleted") marks.fill(1, Math.floor(offset / SECTOR), Math.ceil((offset + length) / SECTOR));
    return [HEADING, ...slots(marks, payload)];
  },
};
