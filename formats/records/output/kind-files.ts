// One CSV file for each kind of record, from one reading of the records.
import { UsageError } from "../../../codecs/errors.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Placement } from "../layout/placement.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { UNMATCHED, type Group, type Node } from "../layout/tree.ts";
import { rowChunks } from "./row-chunks.ts";
import { csvForm, type RowOptions } from "./rows.ts";

/** Of the files that wait for their turn. Past this, each is made by a reading of its own. */
const MOST_HELD = 64 << 20;

/** The alternatives that a value chooses among: the outermost, and of those the first. */
function kindArea({ areas }: Group): readonly Node[] | undefined {
  const own = areas.find((area) => area.some(({ when }) => when !== undefined));
  return (
    own ??
    areas
      .flat()
      .map((node) => (node.form === "group" ? kindArea(node) : undefined))
      .find(Boolean)
  );
}

interface Kind {
  readonly name: string;
  /** Undefined for the records that are of no other kind. */
  readonly node: Node | undefined;
  readonly leaves: readonly number[];
}

export function kindsOf({ tree }: RecordLayout): Kind[] {
  const area = kindArea(tree.root);
  if (area === undefined)
    throw new UsageError(
      '--by-kind needs a layout that tells kinds apart: give --kind with a copybook, or "when" in JSON',
    );
  const leavesWith = (own: readonly Node[]): number[] => {
    const others = area.filter((node) => !own.includes(node));
    return [...tree.leaves.keys()].filter((leaf) => !others.some(({ first, last }) => leaf >= first && leaf < last));
  };
  const rest = area.filter(({ when }) => when === undefined);
  return [
    ...area
      .filter((node) => !rest.includes(node))
      .map((node) => ({ name: node.name, node, leaves: leavesWith([node]) })),
    { name: UNMATCHED.slice(1), node: undefined, leaves: leavesWith(rest) },
  ];
}

export class KindFiles {
  /** What a finished reading left for each kind that it was not asked for. */
  #held = new Map<number, Uint8Array[]>();
  #isRead = false;

  constructor(
    private readonly runs: () => Iterable<RecordRun>,
    private readonly layout: RecordLayout,
    private readonly options: RowOptions,
    private readonly mostHeld: number = MOST_HELD,
  ) {}

  /** The file of the kind at that place in `kindsOf`. Its rows bear their numbers, which keep the order of the whole. */
  *chunks(wanted: number): Generator<Uint8Array> {
    const ready = this.#held.get(wanted);
    this.#held.delete(wanted);
    if (ready !== undefined) return yield* ready;
    const held = new Map<number, Uint8Array[]>();
    let size = this.#isRead ? Infinity : 0;
    for (const [kind, piece] of this.#pieces()) {
      const chunk = piece.slice();
      if (kind === wanted) yield chunk;
      else if ((size += chunk.length) > this.mostHeld) held.clear();
      else if (held.get(kind)?.push(chunk) === undefined) held.set(kind, [chunk]);
    }
    if (!this.#isRead) [this.#held, this.#isRead] = [held, true];
  }

  #pieces(): Iterable<[kind: number, chunk: Uint8Array]> {
    const { layout } = this;
    const hasDoubts = this.options.hasDoubts();
    const quiet = { onInvalid: () => undefined, onRemark: () => undefined };
    const options = { ...this.options, numbered: true, hasDoubts: () => hasDoubts, ...(this.#isRead && quiet) };
    const kinds = kindsOf(layout);
    const forms = kinds.map(({ leaves }) => csvForm(layout, options, leaves));
    const kindOf = ({ chosen }: Placement): number =>
      kinds.findIndex(({ node }) => node === undefined || chosen.some(([alternative]) => alternative === node));
    return rowChunks(this.runs(), layout, options, forms, kindOf);
  }
}
