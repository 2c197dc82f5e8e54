import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { isAnsi, LABEL, numberLength, type LabelForm } from "../../../media/labels/label.ts";
import type { Reel } from "../../tape/reel.ts";
import { halt, type Completion, type Report } from "../outcome.ts";
import { bytesOf, fromAscii, padded, toAscii } from "../records.ts";
import type { Data } from "../requests.ts";

type Stage = NonNullable<Completion["labels"]>["stage"];

const MOST_STANDARD_LABELS = 8;

export interface LabelGroup {
  readonly stage: Stage;
  readonly reel: Reel;
  readonly form: LabelForm;
  readonly isStandard: boolean;
  /** The places of the labels to be read; undefined if they are to be written. */
  readonly places?: readonly number[];
  /** The longest non-standard label. */
  readonly blockLength: number;
}

/** One interruption for user labels, and the DMLAB IO calls that it takes. */
export class UserLabels {
  /** Labels read or written so far. */
  count = 0;
  readonly #labels: Completion["labels"];

  constructor(private readonly group: LabelGroup) {
    this.#labels = { stage: group.stage, input: group.places !== undefined };
  }

  get interruption(): Report {
    return { condition: "labels required", labels: this.#labels };
  }

  transfer(label: Data | undefined): Report {
    const { places, isStandard } = this.group;
    const most = places?.length ?? (isStandard ? MOST_STANDARD_LABELS : Infinity);
    if (this.count === most) return { condition: "no more labels", labels: this.#labels };
    const completion = places === undefined ? this.#write(label) : this.#read(places[this.count]);
    this.count++;
    return { ...completion, labels: this.#labels };
  }

  #read(place: number): Report {
    const { reel, form, isStandard, blockLength } = this.group;
    const label = reel.block(place).slice(numberLength(form), isStandard ? numberLength(form) + LABEL : undefined);
    if (reel.isBad(place)) return { condition: "data check", message: "the label has a parity error" };
    if (!isStandard && label.length > blockLength) {
      return {
        condition: "wrong length",
        message: `the label has ${label.length} bytes, and the buffer ${blockLength}`,
      };
    }
    return { label: isAnsi(form) ? fromAscii(label) : label };
  }

  #write(given: Data | undefined): Completion {
    const { reel, form, isStandard, stage, blockLength } = this.group;
    if (given === undefined) halt("invalid imperative", "labels are being written, so DMLAB needs one");
    const label = isStandard && typeof given === "string" ? padded(bytesOf(given), LABEL) : bytesOf(given);
    const [least, most] = isStandard ? [LABEL, LABEL] : [1, blockLength];
    if (label.length < least || label.length > most) {
      halt(
        "invalid record size",
        `the label has ${label.length} bytes, and may have ${isStandard ? "" : "1 to "}${most}`,
      );
    }
    const kind = stage === "open" ? "UHL" : "UTL";
    if (isStandard && !new RegExp(`^${kind}.`).test(ebcdic037.decode(label))) {
      halt("label mismatch", `a standard user label here starts with ${kind} and its number`);
    }
    const blockNumber = reel.writeBlock(isAnsi(form) ? toAscii(label) : label, form);
    return form.isNumbered ? { blockNumber } : {};
  }
}
