import { wordAt } from "../../../../codecs/notations/back-links.ts";
import type { Medium } from "../../../media/medium.ts";
import { SECTORS_IN_GRANULE } from "../../layouts/sector-header.ts";
import { ownCatalogue } from "../catalogue.ts";
import { cylinderOf, SECTORS_IN_CYLINDER, SECTORS_IN_TRACK, sectorsOn, X1215, X1216 } from "../devices.ts";
import { FileData } from "../file-data.ts";
import { dataSectorsIn } from "../model.ts";
import { bestSurvey, MOST_SHIFT, type Anchor, type Survey } from "./anchors.ts";
import { discSectors, SECTOR_ORDERS, type DiscForm, type SectorOrder } from "./form.ts";
import { onlyHeadOf, strayOf, trackShiftsOf } from "./tracks.ts";

export interface Detection {
  readonly form: DiscForm;
  /** How many anchors lie where the form puts them. */
  readonly anchors: number;
}

/** Enough to tell two forms apart, without reading the disc. */
const FILES_TRIED = 24;
const GRANULES_TRIED = 4;
const CYLINDERS_TRIED = 8;

function candidates({ slots, label }: Survey, orders: readonly SectorOrder[]): DiscForm[] {
  const isLarge = slots.count > sectorsOn(X1215) * 1.1 || label?.fields.driveType === X1216.driveType;
  const shared = { device: isLarge ? X1216 : X1215, sectorSize: slots.size, swapped: slots.swapped, displacement: 0 };
  // Images differ in how many spare cylinders they have.
  const stored = Math.round(slots.count / SECTORS_IN_CYLINDER);
  const { cylinders } = shared.device;
  return [undefined, Math.abs(stored - cylinders) <= MOST_SHIFT ? stored : cylinders].flatMap((tracksInSide) =>
    orders.flatMap((order) =>
      Array.from({ length: SECTORS_IN_TRACK }, (_, rotation) => ({ ...shared, tracksInSide, order, rotation })),
    ),
  );
}

/** The label outweighs one table, whose first entry may be damaged. */
function weightOf(anchor: Anchor): number {
  return anchor.sector === 0 ? 3 : 2;
}

/** Moves a form to where most anchors want it, and says how well they then agree with it. */
function fitted(form: DiscForm, anchors: readonly Anchor[]): { form: DiscForm; agreement: number } {
  const strays = anchors.map((anchor) => strayOf(form, anchor));
  const votes = new Map<number, number>([[0, 0]]);
  for (const [index, stray] of strays.entries()) {
    const isPossible =
      Math.abs(stray) <= (MOST_SHIFT + 1) * SECTORS_IN_TRACK && (form.rotation === 0 || stray % SECTORS_IN_TRACK === 0);
    if (isPossible) votes.set(stray, (votes.get(stray) ?? 0) + weightOf(anchors[index]));
  }
  const [[displacement, exact]] = [...votes].sort(([a, forA], [b, forB]) => forB - forA || Math.abs(a) - Math.abs(b));
  // An anchor on a shifted track still shows the order within a track.
  const inTrack = anchors.filter((_, index) => (strays[index] - displacement) % SECTORS_IN_TRACK === 0);
  return {
    form: { ...form, displacement },
    agreement: exact + inTrack.reduce((sum, anchor) => sum + weightOf(anchor), 0),
  };
}

/** How much reads well in a form: records, unbroken runs of sectors, cylinder words, and a catalogue of ours. */
function legibility({ slots, anchors }: Survey, form: DiscForm): number {
  const sectors = discSectors(slots.medium, form);
  let score = (ownCatalogue(sectors)?.length ?? 0) > 0 ? 0.5 : 0;
  for (const { granules } of anchors.slice(0, FILES_TRIED)) {
    const data = new FileData(sectors, dataSectorsIn(granules.slice(0, GRANULES_TRIED)));
    score += data.pieces.slice(0, data.length).filter((piece) => piece !== undefined).length + data.soundRecords();
  }
  for (let sector = SECTORS_IN_CYLINDER; sector < CYLINDERS_TRIED * SECTORS_IN_CYLINDER; sector++) {
    const bytes = sectors.read(sector);
    if (bytes !== undefined && wordAt(bytes, 0) === cylinderOf(sector)) score += 1 / SECTORS_IN_GRANULE;
  }
  return score;
}

/** Between forms that read alike, the one that supposes less, and that fits the image's length. */
function oddness({ slots }: Survey, { rotation, displacement, tracksInSide }: DiscForm): number {
  const fitsLength = (slots.count - displacement) % SECTORS_IN_TRACK === 0;
  return (
    Math.min(rotation, SECTORS_IN_TRACK - rotation) +
    Math.abs(displacement) +
    (fitsLength ? 0 : 0.5) +
    (tracksInSide === undefined ? 0 : 0.25)
  );
}

/** Finds how an image stores its disc, from the sectors that show their own numbers. */
export function detectForm(medium: Medium, order?: SectorOrder): Detection {
  const survey = bestSurvey(medium);
  const fits = candidates(survey, order === undefined ? SECTOR_ORDERS : [order]).map((form) =>
    fitted(form, survey.anchors),
  );
  const most = Math.max(...fits.map(({ agreement }) => agreement));
  const [{ form }] = fits
    .filter(({ agreement }, index) => agreement === most && (most > 0 || index === 0))
    .map((fit) => ({ ...fit, score: legibility(survey, fit.form) }))
    .sort((a, b) => b.score - a.score || oddness(survey, a.form) - oddness(survey, b.form));
  const anchors = survey.anchors.filter((anchor) => strayOf(form, anchor) === 0).length;
  const onlyHead = onlyHeadOf(survey, form);
  const trackShifts = onlyHead === undefined ? trackShiftsOf(survey, form) : undefined;
  return { form: { ...form, onlyHead, trackShifts }, anchors };
}
