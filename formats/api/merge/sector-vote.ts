// Decides a sector. A flat image has no marks, so its fill may be a blank sector, or stand for one that was not read.
import { equalBytes } from "../../../codecs/bytes.ts";
import { differingBytes, groupsOf, settled, type Ballot, type Copy, type Version } from "./ballot.ts";
import { isFill } from "./fill.ts";
import { versionOf, vote } from "./vote.ts";

/** What the reads have of one sector. */
export interface Offers {
  readonly copies: readonly Copy[];
  /** Whether a read says that it could not get the sector. One that ends earlier says nothing. */
  readonly isMarkedMissing: boolean;
}

/** The nearest sector on each side whose fill is not in question; undefined at an end of the disk. */
export type Neighbours = readonly (Offers | undefined)[];

/** Data is taken for damaged fill if no more than this share of it differs. */
const SPECKS = 1 / 16;

const NOTHING: Version = { bytes: undefined, from: [] };

function unvouchedFill({ copies }: Offers): Copy[] {
  const isVouchedFor = ({ bytes }: Copy): boolean =>
    copies.some((other) => other.state === "good" && equalBytes(other.bytes, bytes));
  return copies.filter((copy) => copy.state === "unmarked" && isFill(copy.bytes) && !isVouchedFor(copy));
}

/** Whether one read has fill that another gives cause to doubt. */
export function isFillInQuestion(offers: Offers): boolean {
  const fill = unvouchedFill(offers);
  return fill.length > 0 && (offers.isMarkedMissing || groupsOf(offers.copies).length > 1);
}

function isBlank(neighbour: Offers | undefined, fill: Uint8Array): boolean {
  return neighbour?.copies.some(({ bytes }) => differingBytes(bytes, fill) === 0) ?? true;
}

function isSpeckled(data: Copy, fill: Uint8Array): boolean {
  return differingBytes(data.bytes, fill) <= SPECKS * fill.length;
}

function doubtful(versions: readonly Version[], reason: Ballot["reason"] = "fill"): Ballot {
  return { versions, reason, certainty: "doubtful" };
}

/** Nothing but fill is on offer, of one kind or several. */
function amongFill(groups: readonly Copy[][], offers: Offers, neighbours: Neighbours): Ballot {
  const fitsIn = ([{ bytes }]: readonly Copy[]): boolean => neighbours.some((side) => isBlank(side, bytes));
  if (groups.length > 1) {
    const ballot = vote(offers.copies);
    const fitting = groups.filter(fitsIn);
    const isOutvotedRightly = ballot.certainty === "settled" && fitting.length === 1 && fitting[0] === groups[0];
    if (isOutvotedRightly || (ballot.certainty === "tie" && fitting.length !== 1)) return ballot;
    return doubtful([...fitting, ...groups.filter((group) => !fitsIn(group))].map(versionOf));
  }
  // Fill that covers just what another read could not get stands for the same failure.
  const isSameHole = !fitsIn(groups[0]) && neighbours.every((side) => side?.isMarkedMissing === false);
  return isSameHole ? settled(NOTHING, "fill") : doubtful([versionOf(groups[0])]);
}

function fillAgainstData(fill: readonly Copy[], data: readonly Copy[], neighbours: Neighbours): Ballot {
  const [blank, ofData] = [versionOf(fill), vote(data)];
  const [best] = ofData.versions;
  const blankSides = neighbours.filter((side) => isBlank(side, fill[0].bytes)).length;
  const isInBlankSpace = blankSides === neighbours.length;
  const isDamagedFill = data.every((copy) => isSpeckled(copy, fill[0].bytes));
  if (best.isBad === true) {
    const isFillLikelier = isDamagedFill || isInBlankSpace;
    return doubtful(isFillLikelier ? [blank, ...ofData.versions] : [...ofData.versions, blank]);
  }
  if (ofData.certainty === "tie") {
    const ofAll = vote([...fill, ...data]);
    const isFillAfterAll = ofAll.certainty === "settled" && ofAll.versions[0].from.includes(fill[0].read);
    if (isFillAfterAll && ofAll.versions[0].isComposed !== true)
      return doubtful([blank, ...ofData.versions], "majority");
    return { ...ofData, versions: [...ofData.versions, blank] };
  }
  const support = best.from.length;
  const isVouchedFor = data.some(({ state, read }) => state === "good" && best.from.includes(read));
  if (support > fill.length) return { ...ofData, reason: "majority" };
  const isPlain = support === fill.length && !isDamagedFill && !isInBlankSpace;
  if (isVouchedFor) return isPlain ? settled(best, "fill") : doubtful([best, blank]);
  if (support < fill.length && (isDamagedFill || blankSides > 0)) return doubtful([blank, best], "majority");
  if (isInBlankSpace) return { versions: [best, blank], reason: "none", certainty: "tie" };
  return doubtful([best, blank]);
}

/** `neighbours` is given if the sector's fill is in question. */
export function voteOnSector(offers: Offers, neighbours?: Neighbours): Ballot {
  const { copies } = offers;
  if (copies.length === 0) return settled(NOTHING, "none");
  if (neighbours === undefined) return vote(copies);
  const fill = unvouchedFill(offers);
  const data = copies.filter((copy) => !fill.includes(copy));
  const groups = groupsOf(fill);
  return data.length === 0 ? amongFill(groups, offers, neighbours) : fillAgainstData(groups[0], data, neighbours);
}

/** Only a container with marks has a say. Undefined if they are evenly divided. */
export function isDeletedByVote(copies: readonly Copy[]): boolean | undefined {
  const good = copies.filter(({ state }) => state === "good");
  if (good.length === 0) return copies.some(({ isDeleted }) => isDeleted === true);
  const ayes = good.filter(({ isDeleted }) => isDeleted === true).length;
  return 2 * ayes === good.length ? undefined : 2 * ayes > good.length;
}
