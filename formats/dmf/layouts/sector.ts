import { inferred, provisional } from "../../../codecs/evidence.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { discAddress } from "./fields.ts";
import { cited } from "./sources.ts";

const listed = inferred("Figure 2-2 lists six digits after each record, and ////// after the last");
const otherEnd = provisional("no real pack has shown which end of a sector holds the link");

const data = text(94, "Part of a record", cited("section 2, Multi-sector Records"));
export const link = discAddress("The next sector of the chain; ////// at its end", listed);
const sample = { data: "         TITLE 'TYPICAL USES OF LIOCS-C'", link: 10521 };

export const linkedSector = layout(
  "dmf.linked-sector",
  { title: "Sector of a linked sequential file", source: listed, size: 100, sample },
  { data, link },
);

export const linkFirstSector = layout(
  "dmf.link-first-sector",
  { title: "Sector of a linked sequential file, read with the link in front", source: otherEnd, size: 100, sample },
  { link: { ...link, evidence: otherEnd }, data },
);
