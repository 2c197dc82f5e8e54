import { plural } from "../../../codecs/wording.ts";
import type { Repairs } from "../../access/repairs.ts";
import { rules } from "../rules.ts";
import { chainOf, joined, writeChain } from "../volume/chains.ts";
import { isFill } from "../volume/loose-chains.ts";
import type { Pack } from "../volume/pack.ts";
import { placedRecords } from "../volume/placement.ts";
import { END, setLink } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import type { ChainKind, Traced } from "../volume/tracer.ts";
import { lostRecords } from "./lost-records.ts";

/** Keeps the first `count` sectors of a chain. */
export function cutChain(pack: Pack, { place, sectors }: Traced, count: number): void {
  const kept = chainOf(sectors.slice(0, count));
  if (count > 0) setLink(pack, kept.last, END);
  writeChain(pack, place, kept);
}

/** Whether the damage is more than one wrong link explains, so that a free list may have strayed through records. */
export function isTangled({ breaks }: Survey): boolean {
  if (breaks.size !== 1) return breaks.size > 1;
  const [[{ kind, sectors, stated }, { isOneLink }]] = breaks;
  return kind === "data" && sectors.length < stated.sectors && !isOneLink;
}

/** Takes every sector that holds anything off the free lists, to be gathered up with the lost ones. */
export function siftFreeLists({ pack, pools }: Survey, repairs: Repairs): void {
  for (const { free } of pools) {
    const unused = free.sectors.filter((sector) => isFill(pack.read(sector), 0));
    const description = `took ${free.sectors.length - unused.length} sectors that may hold records off ${free.title}`;
    repairs.mend(rules.crossedLink, description, () => writeChain(pack, free.place, joined(pack, unused)));
  }
}

/** Mends the broken chains of some kinds. What a cut chain loses is gathered up later. */
export function mendChains(survey: Survey, repairs: Repairs, ...kinds: ChainKind[]): void {
  const { pack, breaks } = survey;
  const files = new Map(survey.files.map((file) => [file.data, file]));
  for (const [chain, { start, strand, isOneLink }] of breaks) {
    const { kind, title, place, stated, fault } = chain;
    if (fault === undefined || !kinds.includes(kind)) continue;
    const file = files.get(chain);
    if (file !== undefined && lostRecords(survey, file) !== undefined) {
      const records = placedRecords(survey, file);
      repairs.mend(fault.rule, `made ${title} of the ${plural(records.length, "record")} that it can still give`, () =>
        writeChain(
          pack,
          place,
          joined(
            pack,
            records.flatMap(({ sectors }) => sectors),
          ),
        ),
      );
    } else if (strand !== undefined && isOneLink) {
      const [[head], last] = [strand.sectors, start.at(-1)];
      repairs.mend(fault.rule, `linked ${title} to its stranded part, at sector ${head}`, () =>
        last === undefined ? writeChain(pack, place, { ...stated, first: head }) : setLink(pack, last, head),
      );
    } else {
      repairs.mend(fault.rule, `ended ${title} after the ${start.length} sectors that can be trusted`, () =>
        cutChain(pack, chain, start.length),
      );
    }
  }
}
