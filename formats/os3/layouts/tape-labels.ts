import { ebcdic037 } from "../../../codecs/charsets.ts";
import { inferred, observed } from "../../../codecs/evidence.ts";
import type { Fields } from "../../../codecs/field.ts";
import { layout, nested, type Layout } from "../../../codecs/layout.ts";
import { blockNumber, fileLabel1, fileLabel2, userLabel, volumeLabel } from "../../media/labels/layouts.ts";

const standardPlaces = inferred(
  "Sperry Univac UP-8832, 4.6 gives the labels; the places are those of IBM and ANSI tapes",
);
const numbering = observed("Sperry Univac UP-8832, 4.6 and 4.10");

/** A standard label as OS/3 writes it, without a block number and with one. */
function plainAndNumbered(name: string, standard: Layout): Layout[] {
  const fields: Fields = Object.fromEntries(
    Object.entries(standard.fields).map(([key, field]) => [key, { ...field, evidence: standardPlaces }]),
  );
  const {
    title,
    size,
    declaration: { sample },
  } = standard;
  const number = nested(blockNumber, "The block number", numbering);
  const common = { source: standardPlaces, charset: ebcdic037 };
  return [
    layout(`os3.tape-${name}`, { ...common, title, size, sample }, fields),
    layout(
      `os3.numbered-tape-${name}`,
      {
        ...common,
        title: `${title}, with a block number`,
        size: blockNumber.size + size,
        sample: { blockNumber: { count: 1 }, ...sample },
      },
      { blockNumber: number, ...fields },
    ),
  ];
}

export const tapeLabels: readonly Layout[] = [
  ...plainAndNumbered("vol1", volumeLabel),
  ...plainAndNumbered("hdr1", fileLabel1),
  ...plainAndNumbered("hdr2", fileLabel2),
  ...plainAndNumbered("user-label", userLabel),
];
