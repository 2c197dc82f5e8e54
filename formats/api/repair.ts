import { InputError } from "../../codecs/errors.ts";
import { Repairs, type Change, type LeftAlone } from "../access/repairs.ts";
import { isBare } from "../media/containers/flat.ts";
import type { Draft } from "../media/draft.ts";
import type { Finding } from "../media/findings.ts";
import { settingsFor, systemOf, type ReadOptions } from "./detect.ts";
import { validate } from "./validate.ts";

export interface RepairReport {
  readonly changes: readonly Change[];
  readonly left: readonly LeftAlone[];
  /** What validating the result finds. */
  readonly findings: readonly Finding[];
}

/** Rebuilds in the drafts whatever can be derived from the rest. It drops no record, and does not guess. */
export function repair(images: Draft | readonly Draft[], options: ReadOptions = {}): RepairReport {
  const drafts = [images].flat();
  const repairs = new Repairs(drafts);
  const system = systemOf(
    drafts.map((draft) => draft.medium),
    options,
  );
  if (system === undefined && isBare(drafts[0].medium)) {
    throw new InputError(
      `no known label starts at offset 0 of ${drafts[0].medium.name}, so there is nothing to repair from; try extract --salvage`,
    );
  }
  system?.repair?.(drafts, repairs, settingsFor(system, options));
  const findings = validate(
    drafts.map((draft) => draft.medium),
    options,
  );
  return { changes: repairs.changes, left: repairs.left, findings };
}
