import { equalBytes, isFilledWith } from "../../../../codecs/bytes.ts";
import { wordAt } from "../../../../codecs/notations/back-links.ts";
import { cylinderOf, HEADS, SECTORS_IN_CYLINDER, SECTORS_IN_TRACK, trackOf } from "../devices.ts";
import { USED_AT } from "../sectors.ts";
import { MOST_SHIFT, type Anchor, type Survey } from "./anchors.ts";
import { discSectors, slotOf, type DiscForm } from "./form.ts";

/** By how many slots an anchor lies beyond where a form puts it. */
export function strayOf(form: DiscForm, { slot, sector }: Anchor): number {
  return slot - (slotOf(form, sector) ?? NaN);
}

/** The head that was recorded twice, if nearly every sector with contents has its twin under the other head. */
export function onlyHeadOf({ slots, anchors }: Survey, form: DiscForm): number | undefined {
  const sectors = discSectors(slots.medium, form);
  let [twins, others] = [0, 0];
  for (let sector = 0; sector < sectors.count && others <= twins + SECTORS_IN_CYLINDER; sector++) {
    if (trackOf(sector) % HEADS !== 0) continue;
    const [upper, lower] = [sectors.read(sector), sectors.read(sector + SECTORS_IN_TRACK)];
    if (upper === undefined || lower === undefined) continue;
    if (!equalBytes(upper, lower)) others++;
    else if (!isFilledWith(upper, upper[upper.length - 1], USED_AT + 2)) twins++;
  }
  const isTwin = (anchor: Anchor): boolean =>
    Math.abs(strayOf(form, anchor)) === (form.tracksInSide ?? 1) * SECTORS_IN_TRACK;
  const witness = anchors.find((anchor) => anchor.sector === 0 || isTwin(anchor));
  return witness !== undefined && twins > 9 * others ? trackOf(witness.sector) % HEADS : undefined;
}

/** The cylinder that nearly all sectors give in the slots where a form puts a track, moved by `shift` tracks. */
function cylinderWordOf({ slots }: Survey, form: DiscForm, track: number, shift: number): number | undefined {
  const words = [0, 7, 13].map((index) => {
    const bytes = slots.read((slotOf(form, track * SECTORS_IN_TRACK + index) ?? NaN) + shift * SECTORS_IN_TRACK);
    return bytes && wordAt(bytes, 0);
  });
  return words.every((word) => word === words[0]) ? words[0] : undefined;
}

/** That the first word is the cylinder is only inferred, so an image must show it before it is relied on. */
function hasCylinderWords({ slots, anchors }: Survey): boolean {
  const telling = anchors.filter(({ sector }) => cylinderOf(sector) > 0);
  const right = telling.filter(
    ({ slot, sector }) => wordAt(slots.read(slot) ?? new Uint8Array(2), 0) === cylinderOf(sector),
  );
  return right.length * 2 > telling.length;
}

/** The shifts that anchors show, by track. One stray alone may be damage, so it needs another with the same shift. */
function anchoredShifts({ anchors }: Survey, form: DiscForm): Map<number, number> {
  const shifts = anchors.map((anchor) => strayOf(form, anchor) / SECTORS_IN_TRACK);
  const byTrack = new Map<number, number>();
  for (const [index, { sector }] of anchors.entries()) {
    const shift = shifts[index];
    const isBelieved = shift === 0 || sector === 0 || shifts.indexOf(shift) !== shifts.lastIndexOf(shift);
    const isNearest = Math.abs(shift) < Math.abs(byTrack.get(trackOf(sector)) ?? MOST_SHIFT + 1);
    if (Number.isInteger(shift) && isBelieved && isNearest) byTrack.set(trackOf(sector), shift);
  }
  return byTrack;
}

/**
 * Follows a shift that changes along the disc, as when a drive failed to step. Each track takes the shift of its own
 * anchor, or that which brings its cylinder word, or else that of the track before.
 */
export function trackShiftsOf(survey: Survey, form: DiscForm): (number | undefined)[] | undefined {
  const anchored = anchoredShifts(survey, form);
  const usesWords = form.tracksInSide === undefined && hasCylinderWords(survey);
  const shifts: (number | undefined)[] = [];
  let shift = 0;
  for (let track = 0; track < form.device.cylinders * HEADS; track++) {
    const cylinder = Math.floor(track / HEADS);
    const wordWith = (tried: number): number | undefined => cylinderWordOf(survey, form, track, tried);
    shift = anchored.get(track) ?? shift;
    const word = usesWords && cylinder > 0 && !anchored.has(track) ? wordWith(shift) : undefined;
    if (
      word === undefined ||
      word === cylinder ||
      Math.abs(word - cylinder) > MOST_SHIFT ||
      (word === 0 && cylinder > 1)
    ) {
      shifts.push(shift);
      continue;
    }
    const nearby = Array.from({ length: 2 * MOST_SHIFT + 1 }, (_, index) => shift + index - MOST_SHIFT);
    const fitting = nearby.filter((tried) => wordWith(tried) === cylinder);
    const found = fitting.length < HEADS ? undefined : fitting.at(track % HEADS === 0 ? 0 : -1);
    shift = found ?? shift;
    shifts.push(word === 0 ? shift : found);
  }
  return shifts.every((found) => found === 0) ? undefined : shifts;
}
