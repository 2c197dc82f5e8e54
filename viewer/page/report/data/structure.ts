import { concatBytes, equalBytes } from "../../../../codecs/bytes.ts";
import { InputError } from "../../../../codecs/errors.ts";
import { isObject } from "../../../../codecs/json.ts";
import type { Layout } from "../../../../codecs/layout.ts";
import type { Span } from "../../../../codecs/spans.ts";
import { swapPairs } from "../../../../formats/access/tiling.ts";
import type { ByteSource, Extent } from "../../../../formats/media/source.ts";
import { LONGEST_PREFIX, type RegionKind } from "../../../report/model.ts";
import { lengthOf, partWithin, positionWithin } from "./extents.ts";

export interface ShownField extends Span {
  /** The last step of its path. */
  readonly label: string;
  /** 1 for a field of the structure itself. */
  readonly depth: number;
  readonly isGroup: boolean;
  readonly value: unknown;
}

function fieldsOf(spans: readonly Span[], whole: unknown): ShownField[] {
  const steps = spans.map(({ path }) => path.match(/\[\d+\]|[^.[]+/g) ?? [path]);
  const child = (value: unknown, step: string): unknown =>
    Array.isArray(value) ? value[Number(step.slice(1, -1))] : isObject(value) ? value[step] : undefined;
  return spans.map((span, position) => ({
    ...span,
    label: steps[position].at(-1) ?? "",
    depth: steps[position].length,
    isGroup: (steps[position + 1]?.length ?? 0) > steps[position].length,
    value: steps[position].reduce(child, whole),
  }));
}

/** One region, with the fields that its layout finds there. */
export class Structure {
  readonly length: number;
  readonly fields: readonly ShownField[] = [];
  /** Why the layout does not fit the bytes. */
  readonly problem: string | undefined;

  constructor(
    readonly name: string,
    readonly kind: RegionKind,
    readonly extents: readonly Extent[],
    readonly layout: Layout | undefined,
    private readonly payload: ByteSource,
  ) {
    this.length = lengthOf(extents);
    if (layout === undefined) return;
    try {
      const { spans, value } = layout.explain(this.#stored(), 0, kind.options);
      this.fields = fieldsOf(spans, value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
  }

  /** Where some of the structure's own bytes lie in the payload. */
  placeOf(range: Extent): Extent[] {
    return this.#asStored(range).flatMap((part) => partWithin(this.extents, part));
  }

  /** Where some bytes lie in the payload, if the structure holds them as they are, at or near its start. */
  find(bytes: Uint8Array): Extent[] | undefined {
    const stored = this.#stored();
    for (let offset = 0; offset <= LONGEST_PREFIX; offset++) {
      const part = { offset, length: bytes.length };
      if (equalBytes(stored.subarray(offset, offset + bytes.length), bytes)) return this.placeOf(part);
    }
    return undefined;
  }

  /** The position of the innermost field that holds a byte of the payload. */
  fieldAt(offset: number): number | undefined {
    const at = this.#partnerOf(positionWithin(this.extents, offset) ?? 0);
    const holds = (field: ShownField): boolean => at >= field.offset && at < field.offset + field.length;
    const leaf = this.fields.findIndex((field) => !field.isGroup && holds(field));
    const position = leaf >= 0 ? leaf : this.fields.findLastIndex(holds);
    return position >= 0 ? position : undefined;
  }

  /** The bytes as the layout expects them. */
  #stored(): Uint8Array {
    const bytes = concatBytes(this.extents.map(({ offset, length }) => this.payload.read(offset, length)));
    return this.kind.swapped === true ? swapPairs(bytes) : bytes;
  }

  /** Where a byte goes when pairs are exchanged. */
  #partnerOf(at: number): number {
    return this.kind.swapped === true && (at ^ 1) < this.length ? at ^ 1 : at;
  }

  /** A range that starts or ends inside an exchanged pair has a byte apart from the rest. */
  #asStored({ offset, length }: Extent): Extent[] {
    if (this.kind.swapped !== true || length === 0) return [{ offset, length }];
    const end = offset + length;
    const [first, after] = [offset + (offset % 2), end - (end % 2)];
    const single = (at: number): Extent => ({ offset: this.#partnerOf(at), length: 1 });
    return [
      ...(first > offset ? [single(offset)] : []),
      ...(after > first ? [{ offset: first, length: after - first }] : []),
      ...(after < end && after >= first ? [single(after)] : []),
    ];
  }
}
