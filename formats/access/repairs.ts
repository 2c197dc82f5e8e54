import { toHex } from "../../codecs/bytes.ts";
import type { Draft } from "../media/draft.ts";
import type { Rule } from "../media/findings.ts";

export interface ChangedBytes {
  readonly image: string;
  /** In the user's own file. */
  readonly offset: number;
  readonly before: string;
  readonly after: string;
}

export interface Change {
  readonly rule: string;
  readonly description: string;
  readonly bytes: readonly ChangedBytes[];
  /** How many more places changed, past the first 100,000. */
  readonly unlisted?: number;
}

export interface LeftAlone {
  readonly rule: string;
  readonly reason: string;
}

/** Changed bytes closer than this are listed as one stretch. */
const NEAR = 8;
const MOST_LISTED = 100_000;

function differences({ medium, payload }: Draft, offset: number, after: Uint8Array): ChangedBytes[] {
  const before = payload.read(offset, after.length);
  const found: ChangedBytes[] = [];
  for (let start = 0; start < after.length; start++) {
    if (before[start] === after[start]) continue;
    let end = start + 1;
    for (let at = end; at < after.length && at < end + NEAR; at++) if (before[at] !== after[at]) end = at + 1;
    const place = { image: medium.name, offset: medium.fileOffset(offset + start) };
    found.push({ ...place, before: toHex(before, start, end), after: toHex(after, start, end) });
    start = end;
  }
  return found;
}

/** The account of a repair: every change with its bytes, and everything that was left. */
export class Repairs {
  readonly changes: Change[] = [];
  readonly left: LeftAlone[] = [];
  /** @internal */
  readonly givenUp: { rule: string; file: string | undefined }[] = [];

  constructor(
    private readonly drafts: readonly Draft[],
    /** Whether what vouches for lost records may be erased. If it is erased without this, the whole repair is undone. */
    readonly acceptsLoss: boolean = false,
  ) {}

  /** Runs `action`, and lists what it wrote to the drafts. An action that changes nothing is not listed. */
  mend(rule: Rule, description: string, action: () => void): void {
    const bytes: ChangedBytes[] = [];
    let unlisted = 0;
    const payloads = this.drafts.map((draft) => draft.payload);
    for (const draft of this.drafts) {
      draft.payload.onWrite = (offset, after) =>
        differences(draft, offset, after).forEach((change) =>
          bytes.length < MOST_LISTED ? bytes.push(change) : unlisted++,
        );
    }
    try {
      action();
    } finally {
      for (const payload of payloads) payload.onWrite = undefined;
    }
    const isRewritten = this.drafts.some((draft, index) => draft.payload !== payloads[index]);
    if (bytes.length > 0 || isRewritten)
      this.changes.push({ rule: rule.id, description, bytes, ...(unlisted > 0 && { unlisted }) });
  }

  /** Says that what a finding has `lost` does not come back, where a count of the records afterwards would not show it. */
  giveUp(rule: Rule, file?: string): void {
    this.givenUp.push({ rule: rule.id, file });
  }

  /** Says what is not mended, and why. */
  leave(rule: Rule, reason: string): void {
    this.left.push({ rule: rule.id, reason });
  }
}
