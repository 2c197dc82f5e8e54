// Our labels, the link's place, its drive digit and the end mark are guesses. A pack that differs in them is not damaged.
import { commonest } from "../../../codecs/commonest.ts";
import { NO_SECTOR } from "../layouts/fields.ts";
import { hasMark, isFileLabel } from "./labels.ts";
import { chainsIn, likeliestReading } from "./loose-chains.ts";
import type { Pack } from "./pack.ts";
import { END, LINK_AT, MOST_SECTORS, parseLink } from "./sectors.ts";

/** This alone stays an error: the names and record lengths are missing, and may as well be lost as of another form. */
export const NO_LABELS = "it has no labels in Platter's provisional layout, so they are of another form, or lost";

/** Fewer links than this show no form. */
const FEWEST_LINKS = 4;

function bearsOurLabels(pack: Pack, sectors: readonly number[]): boolean {
  return hasMark(pack, 0, "volume") || hasMark(pack, 1, "pool") || sectors.some((sector) => isFileLabel(pack, sector));
}

/** How a pack whose chains can be followed differs from our layout throughout; undefined if it does not. */
export function otherLayout(pack: Pack): string | undefined {
  const ascii = pack.read(0, pack.count);
  const reading = likeliestReading(ascii);
  if (chainsIn(ascii, reading).length === 0) return undefined;
  const sectors = [...reading.links.next.keys()];
  if (!bearsOurLabels(pack, sectors)) return NO_LABELS;
  const links = sectors.map((sector) => parseLink(pack.read(sector), LINK_AT));
  const drive = commonest(links.filter((link) => link >= 0).map((link) => Math.floor(link / MOST_SECTORS)));
  if (drive === undefined || drive.count < Math.max(FEWEST_LINKS, pack.count / 2)) return undefined;
  if (drive.value > 0) return `its links carry the drive digit ${drive.value}`;
  return links.includes(END) ? undefined : `its chains do not end in ${NO_SECTOR}`;
}
