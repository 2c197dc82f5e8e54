import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { isWithin } from "../../../../codecs/ranges.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { PrinterAssignment } from "../assignments.ts";
import { provisionalControl, type Motion } from "../control-characters.ts";
import type { Hardware } from "../hardware.ts";
import { HOME, OVERFLOW_CHANNELS, type Listing } from "../listing.ts";
import { DONE, halt, type Opened, type Report } from "../outcome.ts";
import type { Control, DeviceRequest } from "../requests.ts";
import type { IoBuffer, Opening, Processor, Site } from "../site.ts";
import { unitSizes } from "./sizes.ts";

const USUAL_WIDTH = 120;
const MOST_LINES = 15;

export class PrinterFile implements Processor {
  readonly opened: Opened;
  readonly #listing: Listing;
  readonly #rib: RibValues;
  readonly #site: Site;
  readonly #hardware: Hardware;
  readonly #width: number;
  readonly #recordStart: number;
  #lines = 0;
  /** Takes the place of PRAD after the next line. */
  #delayed: Motion | undefined;
  /** The overflow channels that have been passed and not yet acted on. */
  readonly #overflows = new Set<number>();

  constructor({ listing }: PrinterAssignment, { rib, site, hardware }: Opening) {
    const control = Number(rib.CONTROL === "CTL");
    const usual = Math.min(USUAL_WIDTH, listing.width);
    const { width, recordStart, ...sizes } = unitSizes(rib, { usual, most: listing.width, control });
    const printer = { overflowLine: listing.overflowLine, formLines: listing.lines };
    this.opened = { device: "printer", existing: false, readable: false, writable: true, ...sizes, printer };
    [this.#listing, this.#rib, this.#site, this.#hardware] = [listing, rib, site, hardware];
    [this.#width, this.#recordStart] = [width, recordStart];
  }

  get buffer(): IoBuffer {
    return { at: this.#recordStart, turn: this.#lines };
  }

  start(): Report {
    return DONE;
  }

  perform(request: DeviceRequest): Report {
    if (request.imperative === "DMOUT") return this.#output(request.record);
    if (request.imperative === "DMCTL") return this.#control(request);
    if (request.imperative === "DMBRK") this.#listing.breakpoints.push(this.#listing.text.length);
    return DONE;
  }

  get #usualAdvance(): Motion {
    return { space: this.#rib.PRAD ?? 1 };
  }

  #output(record: Uint8Array): Report {
    this.#hardware.check("write", this.#lines + 1);
    if (this.#rib.CONTROL !== "CTL") return this.#printAndMove(record, this.#delayed ?? this.#usualAdvance);
    if (record.length === 0) halt("invalid record size", "the record has no control character");
    const { controlCharacters } = this.#site.options;
    if (controlCharacters === undefined) this.#site.provisional.add("the printer's control characters");
    const control = controlCharacters === undefined ? provisionalControl(record[0]) : controlCharacters[record[0]];
    if (control === undefined || !this.#isPossible(control)) {
      halt("invalid control character", `${record[0].toString(16)} hex is no control character for this form`);
    }
    return control.print ? this.#printAndMove(record.subarray(1), control) : this.#move(control);
  }

  /** The line is printed whatever is wrong with it. An overflow that a fault hides is reported with the next line. */
  #printAndMove(data: Uint8Array, motion: Motion): Report {
    const characters = Array.from(data.subarray(0, this.#width), (byte) => {
      const character = ebcdic037.decode([byte]);
      return ebcdic037.isPrintable(byte) && this.#listing.canPrint(character) ? character : undefined;
    });
    this.#listing.print(characters.map((character) => character ?? " ").join(""));
    this.#delayed = undefined;
    this.#lines++;
    const [mismatch, truncated] = [characters.indexOf(undefined), data.length > this.#width];
    if (mismatch >= 0 && this.#rib.UCS === "ON") {
      const message = `the printer lacks the character in position ${mismatch + 1}`;
      return this.#move(motion, { condition: "character mismatch", message });
    }
    if (!truncated) return this.#move(motion);
    return this.#move(motion, this.#rib.TRUNC === "YES" ? { condition: "line truncated", truncated } : { truncated });
  }

  #move(motion: Motion, report: Report = DONE): Report {
    if ("space" in motion) for (const channel of this.#listing.space(motion.space)) this.#overflows.add(channel);
    else this.#skip(motion.skip);
    const { PRINTOV = "SKIP" } = this.#rib;
    const isHidden = PRINTOV === "REPORT" && report.condition !== undefined;
    if (PRINTOV === "YES" || this.#overflows.size === 0 || isHidden) return report;
    return { ...report, ...this.#overflow(PRINTOV) };
  }

  #skip(channel: number): void {
    this.#listing.skip(channel);
    if (channel === HOME) this.#overflows.clear();
  }

  #overflow(action: "SKIP" | "REPORT"): Report {
    this.#overflows.clear();
    if (action === "REPORT") return { condition: "forms overflow" };
    this.#skip(HOME);
    return DONE;
  }

  #control(control: Control): Report {
    if (control.code === "PRTOV") {
      const { channel = OVERFLOW_CHANNELS[0], action = "SKIP" } = control;
      if (this.#rib.PRINTOV !== "YES") halt("invalid macro sequence", "PRTOV needs PRINTOV=YES");
      if (!OVERFLOW_CHANNELS.includes(channel))
        halt("invalid imperative", `PRTOV takes channel 9 or 12, not ${channel}`);
      return this.#overflows.has(channel) ? this.#overflow(action) : DONE;
    }
    if (control.code !== "SK" && control.code !== "SP") return DONE;
    if (this.#rib.CONTROL === "CTL") halt("invalid macro sequence", `${control.code} cannot be used with CONTROL=CTL`);
    const [immediate, delayed] = [control.immediate, control.delayed].map((count) => {
      if (count === undefined) return undefined;
      const motion = control.code === "SK" ? { skip: count } : { space: count };
      return this.#isPossible(motion)
        ? motion
        : halt("invalid imperative", `this form allows no ${control.code},${count}`);
    });
    // Section 4.1.2.15: where SP gives no number of lines, PRAD does.
    const now = immediate ?? (control.code === "SP" && delayed === undefined ? this.#usualAdvance : undefined);
    if (now !== undefined) this.#hardware.check("write", this.#lines + 1);
    this.#delayed = delayed ?? this.#delayed;
    return now === undefined ? DONE : this.#move(now);
  }

  #isPossible(motion: Motion): boolean {
    if ("skip" in motion) return this.#listing.hasChannel(motion.skip);
    return isWithin(motion.space, 0, MOST_LINES);
  }
}
