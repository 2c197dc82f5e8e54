import { isFilledWith } from "../../codecs/bytes.ts";
import { InputError } from "../../codecs/errors.ts";
import { tracedDamage } from "../access/damage.ts";
import { lossesIn } from "../access/losses.ts";
import { Repairs, type Change, type LeftAlone } from "../access/repairs.ts";
import { draftArgument, imageList } from "../media/arguments.ts";
import { isBare } from "../media/containers/flat.ts";
import type { Draft } from "../media/draft.ts";
import type { Finding } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { aBoolean, aString, type Shape } from "../media/options.ts";
import { wrapperRules } from "../media/wrappers/wrapper.ts";
import { readOptions, settingsFor, systemOf, withoutRepairSettings, type ReadOptions } from "./detect.ts";
import { validate } from "./validate.ts";
import { openVolumes, type Volumes } from "./volumes.ts";

export interface RepairOptions extends Pick<ReadOptions, "system" | "charset"> {
  /** Go on even if that erases what vouches for lost records. */
  readonly acceptLoss?: boolean;
  readonly [setting: string]: string | number | boolean | undefined;
}

const OPTIONS: Shape<RepairOptions> = { system: aString, charset: aString, acceptLoss: aBoolean };

export interface RepairReport {
  readonly changes: readonly Change[];
  readonly left: readonly LeftAlone[];
  /** What validating the result finds. */
  readonly findings: readonly Finding[];
  /** The findings that cost records which the repair could not bring back. */
  readonly losses: readonly Finding[];
  /** Whether the repair was undone, because it would have erased a trace of those and that was not accepted. */
  readonly isStopped: boolean;
}

/** What one file gives and lacks. */
interface Balance {
  readonly delivered: number;
  readonly lost: number;
  readonly losses: readonly Finding[];
}

/** Stands for the files that only one side of a comparison has, and for losses of no listed file. */
const OTHERS = "";

function opened(media: readonly Medium[], options: ReadOptions): Volumes | undefined {
  try {
    return openVolumes(media, options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function balancesOf(volumes: Volumes | undefined): Map<string, Balance> {
  const { files = [], otherLosses = [] } =
    volumes?.accounts(volumes.files.filter(({ partOf }) => partOf === undefined)) ?? {};
  const balances = files.map(({ file, delivered, lost, findings }): [string, Balance] => [
    file,
    { delivered, lost, losses: lossesIn(findings).filter((loss) => !otherLosses.includes(loss)) },
  ]);
  const lost = otherLosses.reduce((sum, loss) => sum + (loss.lost?.count ?? 1), 0);
  return new Map([...balances, [OTHERS, { delivered: 0, lost, losses: otherLosses }]]);
}

/** The balances with those of files that `other` lacks as one, since a repair may rename a file or find it again. */
function pooled(own: ReadonlyMap<string, Balance>, other: ReadonlyMap<string, Balance>): Map<string, Balance> {
  const result = new Map<string, Balance>();
  for (const [name, { delivered, lost, losses }] of own) {
    const key = other.has(name) ? name : OTHERS;
    const known = result.get(key) ?? { delivered: 0, lost: 0, losses: [] };
    result.set(key, {
      delivered: known.delivered + delivered,
      lost: known.lost + lost,
      losses: [...known.losses, ...losses],
    });
  }
  return result;
}

/** The losses that no longer show, though their records have not come back. */
function erasedLosses(before: ReadonlyMap<string, Balance>, after: ReadonlyMap<string, Balance>): Finding[] {
  const now = pooled(after, before);
  return [...pooled(before, after)].flatMap(([name, { delivered, lost, losses }]) => {
    const balance = now.get(name) ?? { delivered: 0, lost: 0 };
    return balance.lost < lost && balance.delivered + balance.lost < delivered + lost ? losses : [];
  });
}

function givenUp(before: ReadonlyMap<string, Balance>, repairs: Repairs): Finding[] {
  const names = new Set(repairs.givenUp.map(({ rule, file }) => `${rule} ${file}`));
  return [...before.values()].flatMap(({ losses }) => losses.filter(({ rule, file }) => names.has(`${rule} ${file}`)));
}

/** Writing into a missing sector takes its mark away. */
function overwrittenLosses(drafts: readonly Draft[], volumes: Volumes | undefined): Finding[] {
  const media = drafts.map(({ medium }) => ({
    ...medium,
    flaws: medium.flaws.filter(
      ({ kind, offset, length }) => kind === "missing" && !isFilledWith(medium.payload.read(offset, length), 0),
    ),
  }));
  return volumes === undefined ? [] : lossesIn(tracedDamage(media, volumes.set));
}

/**
 * Rebuilds in the drafts whatever can be derived from the rest. It drops no record. If the repair would
 * erase what vouches for lost records, it changes nothing without `acceptLoss`.
 */
export function repair(images: Draft | readonly Draft[], request: RepairOptions = {}): RepairReport {
  const drafts = imageList("repair", images, draftArgument);
  const { acceptLoss, ...settings } = readOptions("repair", request, OPTIONS);
  const options = withoutRepairSettings(settings as ReadOptions);
  const media = (): Medium[] => drafts.map((draft) => draft.medium);
  const system = systemOf(media(), options);
  if (system === undefined && isBare(drafts[0].medium)) {
    throw new InputError(
      `no known label starts at offset 0 of ${drafts[0].medium.name}, so there is nothing to repair from; try extract --salvage`,
    );
  }
  const before = balancesOf(opened(media(), options));
  const own = Object.fromEntries(
    Object.entries(settings).filter(([name]) => system?.settings?.repair?.[name]),
  ) as ReadOptions;
  const restorers = drafts.map((draft) => draft.checkpoint());
  const repairs = new Repairs(drafts, acceptLoss);
  system?.repair?.(drafts, repairs, settingsFor(system, { ...options, ...own }, "repair"));
  const hadLosses = repairs.changes.length > 0 && [...before.values()].some(({ lost }) => lost > 0);
  const mended = hadLosses ? opened(media(), options) : undefined;
  const gone = hadLosses ? [...erasedLosses(before, balancesOf(mended)), ...givenUp(before, repairs)] : [];
  const erased = hadLosses ? [...new Set(gone), ...overwrittenLosses(drafts, mended)] : [];
  // A copy has no wrapper, and so no sign that the wrapper's checksum failed.
  const unwrapped = media().flatMap((medium) =>
    medium.findings().filter(({ rule }) => rule === wrapperRules.damaged.id),
  );
  const isStopped = erased.length + unwrapped.length > 0 && acceptLoss !== true;
  if (isStopped) for (const restore of restorers) restore();
  const findings = validate(media(), options);
  if (isStopped) return { changes: [], left: [], findings, losses: [...unwrapped, ...lossesIn(findings)], isStopped };
  return {
    changes: repairs.changes,
    left: repairs.left,
    findings,
    losses: [...erased, ...lossesIn(findings)],
    isStopped,
  };
}
