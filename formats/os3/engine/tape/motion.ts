import type { Reel } from "../../tape/reel.ts";
import { halt } from "../outcome.ts";
import type { TapeMotion } from "../requests.ts";

/** Section 4.1.2.12. Spacing to a tape mark passes over it. */
function destination(reel: Reel, motion: TapeMotion): number {
  switch (motion) {
    case "FSR":
      return reel.position + 1;
    case "BSR":
      return reel.position - 1;
    case "FSF":
      return reel.endOfBlocks(reel.position) + 1;
    case "BSF":
      return reel.endOfBlocks(reel.position - 1, -1);
    default:
      return 0;
  }
}

export function move(reel: Reel, motion: TapeMotion): void {
  if (motion === "WTM") return reel.writeMark();
  // An image has no gaps, but erasing loses what follows, as any write does.
  if (motion === "ERG") return reel.erase();
  const wanted = destination(reel, motion);
  reel.position = Math.max(0, Math.min(wanted, reel.length));
  if (reel.position !== wanted)
    halt("end of tape", `${motion} met the ${wanted < 0 ? "load point" : "end of the tape"}`);
}
