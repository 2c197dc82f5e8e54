import { provisional } from "../../../codecs/evidence.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { discAddress } from "./fields.ts";

const eitherEnd = provisional(
  "40-340, section 2, Multi-sector Records, gives a sector 94 characters of data, and Figure 2-2 lists links of six; nothing shows which comes first",
);

const data = text(94, "Part of a record", eitherEnd);
export const link = discAddress("The next sector of the chain; ////// at its end", eitherEnd);
const sample = { data: "         TITLE 'TYPICAL USES OF LIOCS-C'", link: 10521 };

export const linkedSector = layout(
  "dmf.linked-sector",
  { title: "Sector of a linked sequential file", source: eitherEnd, size: 100, sample },
  { data, link },
);

export const linkFirstSector = layout(
  "dmf.link-first-sector",
  { title: "Sector of a linked sequential file, read with the link in front", source: eitherEnd, size: 100, sample },
  { link, data },
);
