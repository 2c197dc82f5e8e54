import { readEntries } from "./indexes.ts";
import { isFileLabel } from "./labels.ts";
import { NOT_A_LINK } from "./sectors.ts";
import type { TracedPack } from "./surveyed.ts";
import type { Traced } from "./tracer.ts";

/** The end of a broken chain, which no link leads to any more. */
export interface Strand {
  readonly sectors: readonly number[];
  /** How many sectors of the chain come before it, by the label's count. */
  readonly before: number;
}

/** What is known of a broken chain. */
export interface Break {
  /** The sectors from its start that can be taken for its own. */
  readonly start: readonly number[];
  readonly strand?: Strand;
  /** Whether the two make up the whole chain, so that one link was wrong. */
  readonly isOneLink: boolean;
}

/** Index sectors get written over, so an index keeps none that may be a record's. */
function trustedLengths({ pack, files }: TracedPack): Map<Traced, number> {
  const broken = files.flatMap((file) => file.indexes).filter(({ entries }) => entries.fault !== undefined);
  return new Map(
    broken.map(({ label, entries: chain }) => {
      const foreign = chain.sectors.findIndex((sector) => {
        const entries = label.problem === undefined ? readEntries(pack, [sector], label.keyLength) : [];
        return entries.length === 0 || entries.some(({ prior }) => prior === NOT_A_LINK);
      });
      return [chain, foreign < 0 ? chain.sectors.length : foreign];
    }),
  );
}

/** The first sectors of the loose chains, by the sector in which each ends properly. */
function headsByEnd({ tracer }: TracedPack): Map<number, number[]> {
  const { links, owners } = tracer;
  const heads = new Map<number, number[]>();
  for (const [head] of links.chainsAmong(tracer.loose())) {
    const end = links.ends[head];
    const isTaken = owners[end] !== undefined && owners[end].fault === undefined;
    if (isTaken || !links.closesAt(head, end)) continue;
    if (heads.get(end)?.push(head) === undefined) heads.set(end, [head]);
  }
  return heads;
}

function breakOf(traced: TracedPack, chain: Traced, trusted: number, heads: readonly number[]): Break {
  const { links } = traced.tracer;
  const { kind, stated } = chain;
  const pieces = heads.map((head) => ({ head, before: stated.sectors - links.lengths[head] }));
  // The first pool label has a fixed place.
  const adjoining = pieces.filter(({ before }) => before >= Number(kind === "pool") && before <= trusted);
  const mayHaveGap = kind === "data" && adjoining.length === 0 && stated.sectors < traced.statedSectors;
  const [piece, ...others] = mayHaveGap ? pieces.filter(({ before }) => before > trusted) : adjoining;
  const alone = { start: chain.sectors.slice(0, trusted), isOneLink: false };
  if (piece === undefined || others.length > 0) return alone;
  const sectors: number[] = [];
  for (let at = piece.head; at >= 0; at = links.next[at]) sectors.push(at);
  const start = alone.start.slice(0, piece.before);
  const last = start.at(-1);
  if (last !== undefined && sectors.includes(last)) return alone;
  // Where sectors have slipped, a label may lie in a record's place.
  if (kind === "data" && sectors.some((sector) => isFileLabel(traced.pack, sector))) return alone;
  return { start, strand: { sectors, before: piece.before }, isOneLink: !mayHaveGap };
}

/**
 * A wrong link strands the rest of its chain. That piece still ends where the label says, and its length tells where
 * in the chain it belongs.
 */
export function breaksOf(traced: TracedPack): Map<Traced, Break> {
  const broken = traced.tracer.chains.filter(({ fault }) => fault !== undefined);
  if (broken.length === 0) return new Map();
  const [trusted, heads] = [trustedLengths(traced), headsByEnd(traced)];
  return new Map(
    broken.map((chain) => {
      const own = heads.get(chain.stated.last) ?? [];
      heads.delete(chain.stated.last);
      return [chain, breakOf(traced, chain, trusted.get(chain) ?? chain.sectors.length, own)];
    }),
  );
}
