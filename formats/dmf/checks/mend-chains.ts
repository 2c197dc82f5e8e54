import type { Repairs } from "../../access/repairs.ts";
import { chainOf, writeChain } from "../volume/chains.ts";
import { readEntries } from "../volume/indexes.ts";
import { isFill } from "../volume/loose-chains.ts";
import type { Pack } from "../volume/pack.ts";
import { END, NOT_A_LINK, setLink } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import type { ChainKind, Traced } from "../volume/tracer.ts";

/** Keeps the first `count` sectors of a chain. */
export function cutChain(pack: Pack, { place, sectors }: Traced, count: number): void {
  const kept = chainOf(sectors.slice(0, count));
  if (count > 0) setLink(pack, kept.last, END);
  writeChain(pack, place, kept);
}

/**
 * One wrong link strands the rest of its chain. That piece still ends where the label says, and its length tells
 * which link was wrong, so the chain can be put back exactly.
 */
function strandedPiece(
  { tracer: { links } }: Survey,
  { stated, sectors }: Traced,
  heads: readonly number[],
): { head: number; before: number } | undefined {
  const pieces = heads
    .filter((head) => links.closesAt(head, stated.last))
    .map((head) => ({ head, before: stated.sectors - links.lengths[head] }))
    .filter(({ before }) => before >= 0 && before <= sectors.length);
  return pieces.length === 1 ? pieces[0] : undefined;
}

/**
 * How much of a broken chain to keep. It may have strayed into a record that another broken chain has lost, and free
 * and index sectors get written over, so those chains keep only what looks like their own.
 */
function trustedLength({ pack, files }: Survey, chain: Traced): number {
  const index = files.flatMap((file) => file.indexes).find(({ entries }) => entries === chain);
  const isForeign = (sector: number): boolean => {
    if (index === undefined) return chain.kind === "free" && !isFill(pack.read(sector), 0);
    const entries = index.label.problem === undefined ? readEntries(pack, [sector], index.label.keyLength) : [];
    return entries.length === 0 || entries.some(({ prior }) => prior === NOT_A_LINK);
  };
  const foreign = chain.sectors.findIndex(isForeign);
  return foreign < 0 ? chain.sectors.length : foreign;
}

/** Mends the broken chains of some kinds. What a cut chain loses is gathered up later. */
export function mendChains(survey: Survey, repairs: Repairs, ...kinds: ChainKind[]): void {
  const { pack, tracer } = survey;
  const broken = tracer.chains.filter(({ kind, fault }) => fault !== undefined && kinds.includes(kind));
  const heads = broken.length === 0 ? [] : tracer.links.chainsAmong(tracer.loose()).map(([head]) => head);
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
