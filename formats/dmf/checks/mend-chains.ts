import type { Repairs } from "../../access/repairs.ts";
import { chainOf, joined, writeChain } from "../volume/chains.ts";
import { readEntries } from "../volume/indexes.ts";
import { isFill } from "../volume/loose-chains.ts";
import type { Pack } from "../volume/pack.ts";
import { END, NOT_A_LINK, setLink } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import type { ChainKind, Traced } from "../volume/tracer.ts";
import { rules } from "./rules.ts";

/** Keeps the first `count` sectors of a chain. */
export function cutChain(pack: Pack, { place, sectors }: Traced, count: number): void {
  const kept = chainOf(sectors.slice(0, count));
  if (count > 0) setLink(pack, kept.last, END);
  writeChain(pack, place, kept);
}

/** How much of a broken chain to keep. Index sectors get written over, so an index keeps none that may be a record's. */
function trustedLength({ pack, files }: Survey, chain: Traced): number {
  const label = files.flatMap((file) => file.indexes).find(({ entries }) => entries === chain)?.label;
  if (label === undefined) return chain.sectors.length;
  const foreign = chain.sectors.findIndex((sector) => {
    const entries = label.problem === undefined ? readEntries(pack, [sector], label.keyLength) : [];
    return entries.length === 0 || entries.some(({ prior }) => prior === NOT_A_LINK);
  });
  return foreign < 0 ? chain.sectors.length : foreign;
}

/**
 * One wrong link strands the rest of its chain. That piece still ends where the label says, and its length tells
 * which link was wrong, so the chain can be put back exactly.
 */
function strandedPiece(
  survey: Survey,
  chain: Traced,
  heads: readonly number[],
): { head: number; before: number } | undefined {
  const { links } = survey.tracer;
  const { kind, stated } = chain;
  // The first pool label has a fixed place.
  const [fewest, most] = [kind === "pool" ? 1 : 0, trustedLength(survey, chain)];
  const pieces = heads
    .filter((head) => links.closesAt(head, stated.last))
    .map((head) => ({ head, before: stated.sectors - links.lengths[head] }))
    .filter(({ before }) => before >= fewest && before <= most);
  return pieces.length === 1 ? pieces[0] : undefined;
}

function looseHeads({ tracer }: Survey): number[] {
  return tracer.links.chainsAmong(tracer.loose()).map(([head]) => head);
}

/** Whether the damage is more than one wrong link explains, so that a free list may have strayed through records. */
export function isTangled(survey: Survey): boolean {
  const [chain, ...others] = survey.tracer.chains.filter(({ fault }) => fault !== undefined);
  if (chain === undefined || others.length > 0) return others.length > 0;
  const isShort = chain.kind === "data" && chain.sectors.length < chain.stated.sectors;
  return isShort && strandedPiece(survey, chain, looseHeads(survey)) === undefined;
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
  const { pack, tracer } = survey;
  const broken = tracer.chains.filter(({ kind, fault }) => fault !== undefined && kinds.includes(kind));
  const heads = broken.length === 0 ? [] : looseHeads(survey);
  for (const chain of broken) {
    const { title, place, stated, sectors, fault } = chain;
    if (fault === undefined) continue;
    const piece = strandedPiece(survey, chain, heads);
    if (piece === undefined) {
      const kept = trustedLength(survey, chain);
      repairs.mend(fault.rule, `ended ${title} after the ${kept} sectors that can be trusted`, () =>
        cutChain(pack, chain, kept),
      );
      continue;
    }
    const { head, before } = piece;
    repairs.mend(fault.rule, `linked ${title} to its stranded part, at sector ${head}`, () =>
      before === 0 ? writeChain(pack, place, { ...stated, first: head }) : setLink(pack, sectors[before - 1], head),
    );
  }
}
