// The majority, byte by byte.
import { compareBytes, equalBytes } from "../../../codecs/bytes.ts";
import { bestOf, groupsOf, readsOf, settled, type Ballot, type Copy, type Version } from "./ballot.ts";
import { isFill } from "./fill.ts";

export function versionOf(group: readonly Copy[]): Version {
  return { bytes: group[0].bytes, from: readsOf(group), isBad: group[0].state === "bad" };
}

/** At each place, the byte that most copies have. Where several have as many, it is `favourite`'s if that is one. */
function countBytes(copies: readonly Copy[], favourite: Uint8Array): { bytes: Uint8Array; isTied: boolean } {
  const bytes = favourite.slice();
  let isTied = false;
  const votesFor = (value: number, at: number): number => {
    let votes = 0;
    for (const copy of copies) if (copy.bytes[at] === value) votes++;
    return votes;
  };
  for (let at = 0; at < bytes.length; at++) {
    let most = votesFor(bytes[at], at);
    if (2 * most > copies.length) continue;
    let hasRival = false;
    for (const copy of copies) {
      const value = copy.bytes[at];
      if (value === bytes[at] || at >= copy.bytes.length) continue;
      const votes = votesFor(value, at);
      if (votes > most) [bytes[at], most, hasRival] = [value, votes, false];
      else if (votes === most) hasRival = true;
    }
    isTied ||= hasRival;
  }
  return { bytes, isTied };
}

/** Which side of a tie to write: data before fill, then what a container vouches for. Never the order of the reads. */
function byPromise(left: readonly Copy[], right: readonly Copy[]): number {
  const isVouchedFor = (group: readonly Copy[]): number => Number(group.some(({ state }) => state === "good"));
  return (
    right.length - left.length ||
    Number(isFill(left[0].bytes)) - Number(isFill(right[0].bytes)) ||
    isVouchedFor(right) - isVouchedFor(left) ||
    compareBytes(right[0].bytes, left[0].bytes)
  );
}

/** Good copies beat bad ones, and then each byte goes by the majority. The best copies must have one length. */
export function vote(copies: readonly Copy[]): Ballot {
  const voters = bestOf(copies);
  const groups = groupsOf(voters).sort(byPromise);
  const isBad = voters[0].state === "bad";
  if (groups.length === 1) return settled(versionOf(groups[0]), isBad ? "none" : "good");
  if (2 * groups[0].length > voters.length) return settled(versionOf(groups[0]), "majority");
  const asVersion = (bytes: Uint8Array): Version => {
    const group = groups.find(([copy]) => equalBytes(copy.bytes, bytes));
    return group === undefined ? { bytes, from: readsOf(voters), isComposed: true, isBad } : versionOf(group);
  };
  const first = countBytes(voters, groups[0][0].bytes);
  if (!first.isTied) return settled(asVersion(first.bytes), "majority");
  const results = [first.bytes];
  for (const [{ bytes: favourite }] of groups.slice(1)) {
    const { bytes } = countBytes(voters, favourite);
    if (!results.some((known) => equalBytes(known, bytes))) results.push(bytes);
  }
  return { versions: results.map(asVersion), reason: "none", certainty: "tie" };
}
