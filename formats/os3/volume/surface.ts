import { concatBytes } from "../../../codecs/bytes.ts";
import type { FindingContext, Findings, Rule } from "../../media/findings.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Disk, Medium } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import { SECTOR } from "./geometry.ts";

/** A pack's sectors by their offset on the pack, whether an image holds them or a dump tape. */
export abstract class Surface {
  constructor(readonly medium: Medium) {}

  /** Where the sectors that are there end. */
  abstract readonly size: number;

  /** What the medium lacks reads as zeroes. */
  abstract read(offset: number, length: number): Uint8Array;

  /** Where the bytes lie in the medium's payload, leaving out those that it lacks. */
  abstract extentsOf(offset: number, length: number): Extent[];

  /** Whether any of the range is not in the medium. */
  abstract lacks(offset: number, length: number): boolean;

  /** Why these bytes of the pack may be wrong, if they may. */
  doubt(spans: readonly Extent[]): string | undefined {
    for (const { offset, length } of spans) {
      if (this.lacks(offset, length)) return "part of it is not in the image";
      if (this.medium.flaws.length === 0) continue;
      for (const extent of this.extentsOf(offset, length)) {
        const flaw = damageIn(this.medium, extent.offset, extent.length);
        if (flaw !== undefined) return `${flaw.place} is ${flaw.kind}`;
      }
    }
    return undefined;
  }

  readSpans(spans: readonly Extent[]): Uint8Array {
    const parts = spans.map(({ offset, length }) => this.read(offset, length));
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  }

  /** Reports a fault at an offset on the pack. What the medium lacks is placed at its last byte. */
  report(findings: Findings, rule: Rule, offset: number, message: string, where: FindingContext = {}): void {
    const place = this.extentsOf(offset, 1)[0]?.offset ?? Math.max(0, this.medium.payload.size - 1);
    findings.add(rule, this.medium, place, message, { sector: Math.floor(offset / SECTOR), ...where });
  }
}

/** An image of sectors in order, which may stop short of the pack's end. */
export class ImageSurface extends Surface {
  readonly size: number;

  constructor(disk: Disk) {
    super(disk);
    this.size = disk.payload.size;
  }

  read(offset: number, length: number): Uint8Array {
    if (!this.lacks(offset, length)) return this.medium.payload.read(offset, length);
    const bytes = new Uint8Array(length);
    if (offset < this.size) bytes.set(this.medium.payload.read(offset, this.size - offset));
    return bytes;
  }

  extentsOf(offset: number, length: number): Extent[] {
    return offset < this.size ? [{ offset, length: Math.min(length, this.size - offset) }] : [];
  }

  lacks(offset: number, length: number): boolean {
    return offset + length > this.size;
  }
}
