import { ebcdic037 } from "../../../codecs/charsets.ts";
import { regraded } from "../../../codecs/field.ts";
import { layout, nested, type Layout } from "../../../codecs/layout.ts";
import {
  blockNumber,
  fileLabel1,
  fileLabel2,
  standardPlaces,
  userLabel,
  volumeLabel,
} from "../../media/labels/layouts.ts";

/** A standard label as OS/3 writes it, without a block number and with one. */
function plainAndNumbered(name: string, standard: Layout): Layout[] {
  const fields = regraded(standard.fields, standardPlaces);
  const {
    title,
    size,
    declaration: { sample },
  } = standard;
  const number = nested(blockNumber, "The block number");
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
