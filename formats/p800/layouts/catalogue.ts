import type { Layout } from "../../../codecs/layout.ts";
import { catalogueEntry, directoryEntry } from "./directory.ts";
import { grantb } from "./grantb.ts";
import { bitab, volumeLabel } from "./label.ts";
import { dct, dwt, fct, keyInBlock, lft, pct } from "./monitor.ts";
import { sequentialRecord } from "./record.ts";
import { sectorHeader } from "./sector-header.ts";
import { sector } from "./sector.ts";

export const p800Layouts: readonly Layout[] = [
  ...[volumeLabel, sector, sectorHeader, bitab, grantb, catalogueEntry, directoryEntry, sequentialRecord],
  ...[fct, lft, dct, dwt, pct, keyInBlock],
];
